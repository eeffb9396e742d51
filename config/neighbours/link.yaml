version: 1
description: 25 resource blocks at 15 kHz, in the middle of a band of 15.36 MHz
waveform:
  type: fc-ofdm
  subcarrierSpacingHz: 15k
  fftSize: 1024
  subcarriers: 300
  longSize: 1024
  overlapSamples: 256
  shortSize: 512
  transitionHz: 150k
  receiver: filtered
