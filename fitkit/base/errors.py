"""The errors that fitkit raises. Each message gives the cause, the place and the remedy."""


class FitkitError(Exception):
    """Base of every error that fitkit raises on purpose."""

    exit_status = 1


class InputError(FitkitError):
    """The file or the options are wrong."""

    exit_status = 2


class FitError(FitkitError):
    """The input was understood, but it cannot support the fit or calculation."""

    exit_status = 1
