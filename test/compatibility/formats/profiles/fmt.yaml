version: 1
description: A sample of the format
waveform:
  type: fmt
  subcarrierSpacingHz: 15k
  fftSize: 32
  subcarriers: 24
  blockSamples: 48
  design: ../designs/fmt.json
