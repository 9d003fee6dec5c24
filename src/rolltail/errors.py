"""The exceptions that end in a message, not a traceback."""


class RolltailError(Exception):
    """A fault that the user can mend. Its message names the cause and the mend."""


class Interrupted(Exception):
    """A run was stopped from outside (a signal, a full disk). It has no outcome and can resume."""
