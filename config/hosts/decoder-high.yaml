# Decodes the upper of the two channels that channelizer.yaml publishes.
version: 1

server:
  port: 7375

pipelines:
  - name: decode
    blocks:
      - type: zeromq-source
        name: link
        endpoint: tcp://127.0.0.1:7423
        socket: sub
        sampleRateHz: 1.92M
        frequencyHz: 916.92M
      - { type: link-receiver, profile: gfdm-1.4mhz }
      - { type: packet-counter }
      - { type: spectrum, from: link }
