import random
import sys
import time

import pytest

from tests.support import process

WRITER = """
import itertools, pathlib, sys
from speller.system.files import write_file
for number in itertools.count():
    write_file(pathlib.Path(sys.argv[1]), bytes([number % 256]) * 4_000_000, replace=True)
    print(flush=True)
"""


@pytest.mark.parametrize("seed", range(5))
def test_a_writer_that_is_killed_never_leaves_half_a_file(tmp_path, seed):
    with process(sys.executable, "-c", WRITER, path := tmp_path / "model.zip"):
        time.sleep(random.Random(seed).uniform(0, 0.1))
    content = path.read_bytes()
    assert content == content[:1] * 4_000_000
