"""A real outlet whose first channel is the sample's number: NAME CHANNELS RATE [CLOCK OFFSET]."""

import sys
import time
import uuid

import numpy as np
import pylsl

name, channels, rate_hz = sys.argv[1], int(sys.argv[2]), float(sys.argv[3])
offset_s = float(sys.argv[4]) if len(sys.argv) > 4 else 0.0
outlet = pylsl.StreamOutlet(
    pylsl.StreamInfo(name, "EEG", channels, rate_hz, "float32", uuid.uuid4().hex)
)
rng, start_s, sent = np.random.default_rng(0), pylsl.local_clock(), 0
print("ready", flush=True)
while pylsl.local_clock() - start_s < 300:
    time.sleep(0.013)
    due = int((pylsl.local_clock() - start_s) * rate_hz)
    chunk = 10 * rng.standard_normal((due - sent, channels), np.float32)
    chunk[:, 0] = np.arange(sent, due)
    outlet.push_chunk(chunk, pylsl.local_clock() + offset_s)
    sent = due
