version: 1
description: A sample of the format
base: ofdm-1.4mhz
waveform:
  subcarriers: 24
link:
  maxFrequencyOffsetHz: 5k
