import threading

from speller.system import side_jobs
from speller.system.side_jobs import SideJob


def test_a_job_that_fails_is_named_once_and_gets_the_next_item(caplog):
    done = []
    side = SideJob(lambda number: done.append(6 // number), "Dividing")
    for number in (0, 0, 3):
        side(number)
    side.close()
    assert done == [2]
    assert [message.split()[1] for message in caplog.messages] == ["has", "works"]


def test_a_job_that_hangs_holds_up_neither_its_caller_nor_the_end(monkeypatch):
    monkeypatch.setattr(side_jobs, "PATIENCE_S", 0.05)
    side = SideJob(lambda event: event.wait(), "Printing")
    side(full_pipe := threading.Event())
    side.close()
    assert side._thread.is_alive()
    full_pipe.set()
