version: 1
description: FC-F-OFDM, 25 resource blocks at 15 kHz
waveform:
  type: fc-ofdm
  subcarrierSpacingHz: 15k
  fftSize: 512
  subcarriers: 300
  cyclicPrefix: normal
  longSize: 512
  overlapSamples: 128
  shortSize: 512
  transitionHz: 420k
  receiver: filtered
link:
  maxFrequencyOffsetHz: 120k
