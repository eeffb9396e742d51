version: 1
description: FIR-filtered OFDM, 25 resource blocks at 15 kHz
base: ofdm-5mhz
waveform:
  type: filtered-ofdm
  filterTaps: 257
  excessSubcarriers: 4
  windowExponent: 1
