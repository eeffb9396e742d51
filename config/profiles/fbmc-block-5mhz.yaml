version: 1
description: FBMC/OQAM in cyclic blocks of 3 symbols, with no tails
base: fbmc-5mhz
waveform:
  subsymbols: 3
  cyclicPrefix: 36
