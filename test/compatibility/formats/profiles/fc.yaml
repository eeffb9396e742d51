version: 1
description: A sample of the format
waveform:
  type: fc-ofdm
  subcarrierSpacingHz: 15k
  fftSize: 128
  subcarriers: 12
  cyclicPrefix: 16
  longSize: 64
  overlapSamples: 32
  shortSize: 32
  transitionHz: 180k
  design: ../designs/fc.json
