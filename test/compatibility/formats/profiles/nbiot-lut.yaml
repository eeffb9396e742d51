version: 1
description: A sample of the format
base: nbiot-3tone
waveform:
  design: ../designs/nbiot-lut.json
