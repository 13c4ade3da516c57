"""Keeps LSL on this machine, and in a session that only this process and its children share."""

import os
import tempfile
import uuid
import weakref
from pathlib import Path

CONFIG = """
[ports]
IPv6 = disable
[multicast]
ResolveScope = machine
MachineAddresses = {127.0.0.1}
ListenAddress = 127.0.0.1
Interfaces = {127.0.0.1}
[log]
level = -3
[lab]
KnownPeers = {127.0.0.1}
SessionID = """


open_outlets = weakref.WeakSet()  # of this process


def confine_lsl():
    """Call before any use of LSL, and keep the result: it is the folder of the configuration."""
    folder, session = tempfile.TemporaryDirectory(), uuid.uuid4().hex
    path = Path(folder.name, "lsl_api.cfg")
    path.write_text(CONFIG + session + "\n")
    os.environ["LSLAPICFG"] = str(path)

    import pylsl

    # A configuration that did not load falls back to multicast in silence.
    outlet = pylsl.StreamOutlet(pylsl.StreamInfo("probe", "probe", 1, 0, "string", session))
    assert outlet.get_info().session_id() == session, "LSL has not loaded the loopback settings"
    pylsl.StreamOutlet = _counted(pylsl.StreamOutlet)
    return folder


def _counted(outlet_class):
    def make(*arguments):
        open_outlets.add(outlet := outlet_class(*arguments))
        return outlet

    return make
