version: 1
description: A sample of the format
waveform:
  type: fbmc
  subcarrierSpacingHz: 15k
  fftSize: 32
  subcarriers: 24
  design: ../designs/fbmc.json
