"""From evidence to text. Its public interface is the `speller` command.

Each room imports only from those below it:

cli, ui       flags and windows
workflows     what a user does, once for both
evaluation    measures of methods and of typing
calibration   from cued flashes to a model with a verdict
simulation    the simulated person
people        what is stored for a person
live          an engine on real time, recorded and watched
writing       from selections to text
engine        flashes in, selections out
languages     each language's words, as data
system        what we need of the computer
"""
