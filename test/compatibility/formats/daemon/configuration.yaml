version: 1
server:
  host: 127.0.0.1
  port: 0
  token: sample-control-token
  readToken: sample-read-token
  hostNames: [station.example]
limits: { dataBytes: 1e9, runningJobs: 2, clients: 8, slowClientSeconds: 10 }
allowTransmit:
  - { lowHz: 902M, highHz: 928M, maxGainDb: 20 }
resumeTransmitting: false
allowDrivers:
  - { driver: uhd, arguments: { type: [b200] } }
allowEndpoints:
  - { host: 127.0.0.1, lowPort: 7400, highPort: 7409 }
radios:
  - name: air
    driver: simulated
    sampleRateHz: 1.92M
    frequencyHz: 915M
    channel: { noiseDbfs: -40, frequencyOffsetHz: 1.2k }
pipelines:
  - name: link
    blocks:
      - { type: packet-generator, packetBytes: 100, packetsPerSecond: 20 }
      - { type: link-transmitter, profile: ofdm-1.4mhz, mcs: 16qam-1/2 }
      - { type: radio-sink, radio: air }
      - { type: radio-source, name: antenna, radio: air }
      - { type: link-receiver, name: receiver, from: antenna, profile: ofdm-1.4mhz }
      - { type: packet-outlet }
  - name: watch
    blocks:
      - { type: radio-source, radio: air }
      - { type: spectrum, size: 256 }
