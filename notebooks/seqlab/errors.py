"""The one kind of error that is the user's to mend."""


class SeqlabError(Exception):
    """Bad input or a wrong step. The message is one line: where, what, and how to mend it."""
