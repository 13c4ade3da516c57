"""From evidence to text. Its public interface is the `speller` command.

Each room imports only from those below it:

cli, ui       the command line and the window
workflows     what a user does, once for both
evaluation    measures of methods and of typing
calibration   from cued flashes to a model with a verdict
simulation    the simulated person
people        what is stored for a person
live          an engine on real samples
writing       from selections to text
engine        flashes in, selections out
safety        when to call, whom, and until when
audio         the alarm and the voice
languages     each language's words, as data
system        what the speller needs of the operating system
errors        the error that a user can put right

`layouts` has the built-in layouts, as data.
"""
