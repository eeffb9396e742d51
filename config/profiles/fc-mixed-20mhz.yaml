version: 1
description: FC-F-OFDM, subbands at 15, 30 and 60 kHz side by side
waveform:
  type: fc-mixed
  longSize: 2048
  overlapSamples: 512
  subbands:
    - name: low
      centreHz: -6.66M
      subcarrierSpacingHz: 15k
      fftSize: 2048
      subcarriers: 372
      shortSize: 512
      transitionHz: 420k
    - name: middle
      centreHz: -90k
      subcarrierSpacingHz: 30k
      fftSize: 1024
      subcarriers: 204
      shortSize: 512
      transitionHz: 420k
    - name: high
      centreHz: 6.6M
      subcarrierSpacingHz: 60k
      fftSize: 512
      subcarriers: 96
      # At this spacing the normal prefix lasts only 1.2 µs.
      cyclicPrefix: extended
      shortSize: 512
      transitionHz: 420k
link:
  maxFrequencyOffsetHz: 120k
