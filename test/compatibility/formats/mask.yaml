version: 1
description: A sample of the format
channelBandwidthHz: 1.4M
transmitPowerDbm: 23
segments:
  - bandwidthHz: 30k
    points:
      - { offsetHz: 0, limit: -10 }
      - { offsetHz: 1M, limit: -25.5 }
