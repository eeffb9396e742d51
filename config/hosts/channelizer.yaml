# Splits a band, and publishes two of its channels for decoder-low.yaml and decoder-high.yaml (docs/hosts.md).
# Across machines, put this host's address in place of 127.0.0.1 in all three files. Anyone who can reach it can listen.
# For a real band, put your radio in place of `air` and keep only the first pipeline.
version: 1

radios:
  - name: air
    driver: simulated
    sampleRateHz: 7.68M
    frequencyHz: 915M
    channel:
      noiseDbfs: -45

pipelines:
  - name: split
    blocks:
      - { type: radio-source, radio: air }
      - { type: spectrum }
      - { type: channelizer, from: radio-source, channels: 4, decimation: 4, select: [1, 3] }

      # A publisher never waits, so a decoder that stalls or dies costs the other nothing.
      - type: zeromq-sink
        name: low
        from: channelizer.1
        endpoint: tcp://127.0.0.1:7421
        socket: pub
        framing: waveloom
        format: cs16
      - type: zeromq-sink
        name: high
        from: channelizer.3
        endpoint: tcp://127.0.0.1:7423
        socket: pub
        framing: waveloom
        format: cs16

  - name: traffic
    blocks:
      - { type: packet-generator, packetBytes: 500, packetsPerSecond: 50 }
      - { type: link-transmitter, profile: ofdm-1.4mhz, sampleRateHz: 7.68M, offsetHz: -1.92M }
      - { type: radio-sink, radio: air }

      - { type: packet-generator, packetBytes: 500, packetsPerSecond: 50, seed: 1 }
      - { type: link-transmitter, profile: gfdm-1.4mhz, sampleRateHz: 7.68M, offsetHz: 1.92M }
      - { type: radio-sink, radio: air }
