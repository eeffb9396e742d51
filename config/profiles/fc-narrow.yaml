version: 1
description: FC-F-OFDM, 4 resource blocks at 15 kHz
waveform:
  type: fc-ofdm
  subcarrierSpacingHz: 15k
  fftSize: 512
  subcarriers: 48
  cyclicPrefix: normal
  longSize: 128
  overlapSamples: 64
  shortSize: 32
  transitionHz: 360k
  design: ../designs/fc-narrow.json
  receiver: filtered
link:
  maxFrequencyOffsetHz: 120k
