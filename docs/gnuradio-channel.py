"""A GNU Radio flowgraph that puts its channel model between Waveloom's transmitter and receiver.

usage: gnuradio-channel.py [FROM TO [pub]]
"""

import signal
import sys

from gnuradio import channels, gr, zeromq

RATE_HZ = 7.68e6

from_endpoint, to_endpoint = sys.argv[1:3] or ["tcp://127.0.0.1:7410", "tcp://127.0.0.1:7411"]
publishes = sys.argv[3:] == ["pub"]

source = (zeromq.sub_source if publishes else zeromq.pull_source)(gr.sizeof_gr_complex, 1, from_endpoint)
channel = channels.channel_model(
    noise_voltage=0.02,
    frequency_offset=12e3 / RATE_HZ,
    epsilon=1 + 10e-6,
    taps=[1, 0, 0.2j, 0.1],
    noise_seed=1,
)
sink = (zeromq.pub_sink if publishes else zeromq.push_sink)(gr.sizeof_gr_complex, 1, to_endpoint)

flowgraph = gr.top_block()
flowgraph.connect(source, channel, sink)
signal.signal(signal.SIGINT, signal.SIG_DFL)
flowgraph.run()
