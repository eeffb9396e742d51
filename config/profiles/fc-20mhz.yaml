version: 1
description: FC-F-OFDM, 106 resource blocks at 15 kHz
waveform:
  type: fc-ofdm
  subcarrierSpacingHz: 15k
  fftSize: 2048
  subcarriers: 1272
  cyclicPrefix: normal
  longSize: 2048
  overlapSamples: 256
  shortSize: 2048
  transitionHz: 420k
  design: ../designs/fc-20mhz.json
  receiver: filtered
link:
  maxFrequencyOffsetHz: 120k
