version: 1
description: A sample of the format
waveform:
  type: gfdm
  subcarrierSpacingHz: 15k
  fftSize: 16
  subsymbols: 3
  subcarriers: 12
  cyclicPrefix: 4
  design: ../designs/gfdm.json
