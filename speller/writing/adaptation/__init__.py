"""Learning while in use, with no labels but the person's own selections.

A model that fits is refitted from the selections that were confident and were not deleted. The
trials that it rejects, or all trials if there is no model, are searched for a response that they
share. If there is one the person is attending, so the search selects for them, and its findings
are the labels for a new model.

learner  reviews each trial, and hands over each better model
modes    the learner's four modes, and what moves it between them
search   the search for a shared response
trials   a trial as the learner keeps it
"""
