# Sends the file sent.bin through a GNU Radio flowgraph, and writes what comes back to received.bin (docs/hosts.md).
version: 1

pipelines:
  - name: transmit
    blocks:
      - { type: packet-file-source, path: sent.bin }
      - { type: link-transmitter, profile: fc-5mhz, mcs: 16qam-1/2 }
      # The flowgraph's filters keep the last samples that they are given, so zeros follow each burst.
      - {
          type: zeromq-sink,
          endpoint: 'tcp://127.0.0.1:7410',
          socket: push,
          framing: raw,
          paddingSamples: 2048,
        }

  - name: receive
    blocks:
      - { type: zeromq-source, endpoint: 'tcp://127.0.0.1:7411', socket: pull, sampleRateHz: 7.68M }
      - { type: link-receiver, profile: fc-5mhz }
      - { type: packet-file-sink, path: received.bin, overwrite: true }
      - { type: spectrum, from: zeromq-source }
