import shutil
import tempfile
from pathlib import Path

import pytest

from tests import desktop as desktops
from tests.servers import Mail, Ntfy
from tests.support import process, wait_until

SPEECH_CONFIG = 'AudioOutputMethod "alsa"\nAddModule "espeak-ng" "sd_espeak-ng" ""\n'


@pytest.fixture
def heard(monkeypatch):
    """Gives the log of a real speech server that plays to nowhere, if one is installed."""
    if not shutil.which("speech-dispatcher"):
        yield None
        return
    with tempfile.TemporaryDirectory() as name:  # a socket's path must be short
        folder, socket = Path(name), Path(name, "socket")
        (folder / "alsa.conf").write_text("pcm.default { type null }\n")
        (folder / "speechd.conf").write_text(SPEECH_CONFIG)
        for installed in Path("/usr/lib").glob("*/espeak-ng-data"):
            # Without its variants, since listing 13,000 voices takes seconds at each start.
            (own := folder / installed.name).mkdir()
            for part in installed.glob("[!v]*"):
                (own / part.name).symlink_to(part)
            monkeypatch.setenv("ESPEAK_DATA_PATH", name)
        monkeypatch.setenv("SPEECHD_ADDRESS", f"unix_socket:{socket}")
        monkeypatch.setenv("ALSA_CONFIG_PATH", str(folder / "alsa.conf"))
        server = ["env", f"HOME={folder}", f"XDG_RUNTIME_DIR={folder}", "speech-dispatcher", "-s"]
        server += ["-C", folder, "-L", folder, "-l", 5, "-t", 0, "-c", "unix_socket", "-S", socket]
        with process(*server, ready=False):
            wait_until(socket.exists)
            yield lambda: (folder / "speech-dispatcher.log").read_text(errors="replace")


@pytest.fixture
def ntfy(tmp_path, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    (server := Ntfy(tmp_path)).start()
    yield server
    server.stop()


@pytest.fixture
def mail():
    (box := Mail()).server.start()
    yield box
    box.server.stop()


@pytest.fixture
def desktop():
    if absent := desktops.missing():
        pytest.skip(f"it needs {', '.join(absent)}")
    with desktops.desktop() as own:
        yield own
