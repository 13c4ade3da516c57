import sys

from acquisition import lsl
from tests.support import counting_outlet, process

ANOTHER_WORKER = """
import runpy
from tests.loopback import confine_lsl
with confine_lsl():
    runpy.run_module("tests.counting_outlet")
"""


def test_another_workers_streams_cannot_be_seen(name):
    with process(sys.executable, "-c", ANOTHER_WORKER, "theirs", 1, 100), counting_outlet(name):
        assert [stream.name() for stream in lsl.find_streams()] == [name]
