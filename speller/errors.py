"""The error for what a user can put right."""


class SpellerError(Exception):
    """The message names the cause, in words for a user."""
