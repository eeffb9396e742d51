version: 1
description: 12 resource blocks at 30 kHz, whose lower edge is 180 kHz above the link's upper edge
waveform:
  type: fc-ofdm
  subcarrierSpacingHz: 30k
  fftSize: 512
  subcarriers: 144
  centreHz: 4597.5k
  longSize: 1024
  overlapSamples: 256
  shortSize: 512
  transitionHz: 150k
  receiver: filtered
