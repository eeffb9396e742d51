version: 1
description: A sample of the format
waveform:
  type: tmux
  sampleRateHz: 48k
  design: ../designs/tmux.json
