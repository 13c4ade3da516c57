import subprocess
import sys

FIRST_TO_START = """
import sys, speller.cli, speller.safety.watchdog
def report(terms):
    print(*{name.partition(".")[0] for name in sys.modules})
speller.safety.watchdog.watch_in_this_process = report
speller.cli.main(["spell", "--user", "a", "--restart"])
"""


def test_the_watchdog_loads_no_large_library():
    loaded = set(subprocess.check_output([sys.executable, "-c", FIRST_TO_START], text=True).split())
    assert "psutil" in loaded
    assert loaded & {"numpy", "PyQt5", "apprise", "requests"} == set()
