version: 1
description: A sample of the format
waveform:
  type: window-filter
  subcarrierSpacingHz: 15k
  fftSize: 64
  subcarriers: 12
  cyclicPrefix: 16
  design: ../designs/window-filter.json
