version: 1
description: GFDM, 19 subcarriers at 60 kHz by 15 subsymbols
base: gfdm-5mhz
waveform:
  fftSize: 32
  subcarriers: 19
  cyclicPrefix: 9
  rampSamples: 7
