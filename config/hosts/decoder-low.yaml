# Decodes the lower of the two channels that channelizer.yaml publishes.
version: 1

server:
  port: 7374

pipelines:
  - name: decode
    blocks:
      - type: zeromq-source
        name: link
        endpoint: tcp://127.0.0.1:7421
        socket: sub
        sampleRateHz: 1.92M
        frequencyHz: 913.08M
      - { type: link-receiver, profile: ofdm-1.4mhz }
      - { type: packet-counter }
      - { type: spectrum, from: link }
