import plistlib
import sys

import pytest

from speller.system import login

COMMAND = ["/a b/python", '--user=50% "$x" \\']


@pytest.mark.skipif(sys.platform != "linux", reason="it writes to XDG_CONFIG_HOME")
def test_one_command_at_a_time_is_quoted_as_the_desktop_entry_specification_says(tmp_path):
    login.start_at_login(["other"], True)
    login.start_at_login(COMMAND, True)
    login.start_at_login(["other"], False)
    (entry,) = (tmp_path / "config/autostart").iterdir()
    assert r'''Exec="/a b/python" "--user=50%% \\"\\$x\\" \\\\"''' in entry.read_text()
    assert (login.starts_at_login(COMMAND), login.starts_at_login(["other"])) == (True, False)
    login.start_at_login(COMMAND, False)
    assert not entry.exists()


def test_a_launch_agent_keeps_each_argument():
    assert plistlib.loads(login._entry(COMMAND, "darwin")[1])["ProgramArguments"] == COMMAND
