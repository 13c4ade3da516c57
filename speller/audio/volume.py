"""Whether the sound output is muted or turned right down, where PulseAudio or PipeWire can tell."""

import os
from typing import Any

MUTED = "The sound is muted, or its volume is down: turn it up in the system's sound settings."
SILENT = 0.15  # on the system's scale, where this is 50 dB below the loudest
LOUD = 0.7


def is_muted(*, turn_up: bool = False) -> bool:
    """For the sound that this process is playing. False where the system cannot tell.

    With `turn_up`, whatever silences it is first put right.
    """
    try:
        import pulsectl
    except (ImportError, OSError):
        return False
    try:
        with pulsectl.Pulse("p300-speller", connect=False) as server:
            server.connect(autospawn=False)
            for control in _silent_controls(server) if turn_up else ():
                server.mute(control, False)
                if max(control.volume.values) <= SILENT:
                    server.volume_set_all_chans(control, LOUD)
            return bool(_silent_controls(server))
    except pulsectl.PulseError:
        return False


def _silent_controls(server: Any) -> list[Any]:
    """Of our own streams and their outputs, or else of the default output."""
    pid = str(os.getpid())
    ours = [s for s in server.sink_input_list() if s.proplist.get("application.process.id") == pid]
    outputs = [server.sink_info(stream.sink) for stream in ours] or [server.sink_default_get()]
    return [c for c in (*ours, *outputs) if c.mute or max(c.volume.values) <= SILENT]
