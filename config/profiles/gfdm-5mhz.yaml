version: 1
description: GFDM, 75 subcarriers at 60 kHz by 15 subsymbols
waveform:
  type: gfdm
  subcarrierSpacingHz: 60k
  fftSize: 128
  subsymbols: 15
  subcarriers: 75
  cyclicPrefix: 36
  rampSamples: 28
link:
  maxFrequencyOffsetHz: 120k
