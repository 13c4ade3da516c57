import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from acquisition import Chunk
from acquisition.errors import OverrunError
from acquisition.ring import RingBuffer


def numbered(start, count):
    numbers = np.arange(start, start + count, dtype=float)
    return Chunk(np.column_stack([numbers, -numbers]), numbers)


@given(st.lists(st.lists(st.integers(0, 25), max_size=3), max_size=20))
def test_a_read_gives_exactly_what_is_new_or_reports_an_overrun(rounds):
    ring, written = RingBuffer(20, 2), 0
    for sizes in rounds:
        start = written
        for size in sizes:
            ring.write(numbered(written, size))
            written += size
        if written - start > 20:
            with pytest.raises(OverrunError) as overrun:
                ring.read()
            assert overrun.value.lost == written - start
        else:
            np.testing.assert_array_equal(
                ring.read().samples, numbered(start, written - start).samples
            )
        assert len(ring.read().stamps_s) == 0


def test_what_was_read_is_not_changed_by_later_writes():
    ring = RingBuffer(4, 2)
    ring.write(numbered(0, 4))
    chunk = ring.read()
    ring.write(numbered(4, 4))
    assert chunk.stamps_s.tolist() == [0, 1, 2, 3]
