version: 1
description: GFDM, 317 subcarriers at 60 kHz by 15 subsymbols
base: gfdm-5mhz
waveform:
  fftSize: 512
  subcarriers: 317
  cyclicPrefix: 144
  rampSamples: 112
