"""The alarm and the voice. Each plays from a process of its own, since sound libraries can hang.

alarm                 keeps an alarm sounding
alarm_process         the process that plays its tones
voice                 speaks a text, with Piper or else with the system's voice
piper_process         the process that speaks with a Piper voice
system_voice_process  the process that speaks with the system's voice
piper_voices          finds and downloads Piper's voices
loudspeaker           the sound output that `alarm_process` and `piper_process` write to
volume                tells whether that output is muted, and turns it up
sound_check           tests whether the alarm and the voice work
"""
