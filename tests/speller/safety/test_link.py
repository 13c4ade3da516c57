"""With a real watchdog process."""

from contextlib import closing

from speller.safety.call_log import read_log
from speller.safety.calls import Ending
from speller.safety.link import SpellerLink
from speller.safety.protocol import Terms


def test_an_end_that_comes_before_the_watchdog_has_loaded_reaches_it(tmp_path):
    with closing(SpellerLink(Terms("a", str(tmp_path), "en", 30, headless=True))) as link:
        link.end(Ending.CARER)
        link.start()
    (line,) = read_log(tmp_path)
    assert line.endswith("The watch is ended. A carer has answered.")
