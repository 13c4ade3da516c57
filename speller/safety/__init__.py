"""When to call, whom, and until when. Nothing here loads Qt or NumPy.

The call is the default, and only fresh proof that the person could choose Help holds it off.

calls     the calls, their causes, and who can end one
watch     the rule, with no clock and no process
switch    tells the presses of the person's switch from its faults
watchdog  the process that keeps the rule, sounds the alarm and starts the others
protocol  what the watchdog and the other processes tell each other
link      their end of it; the speller's starts the watchdog again if it dies
restarts  starts the speller again, and keeps the window of a call open
sounding  the alarm and the spoken words of a call
call_log  the log of calls, and the file that keeps a call for help open
contacts  the people who can be reached by phone or mail
outbox    the messages that wait on disk
courier   takes calls, messages and heartbeats to the contacts, until they arrive
sending   sends one note through Apprise, in a process of its own
"""
