"""The package's exceptions and its warning."""


class Error(Exception):
    """The base of the package's own exceptions."""


class InputError(Error, ValueError):
    """The input or an option is wrong, or no set can meet its conditions."""


class ProcessError(Error, RuntimeError):
    """The child process could not start, or ended before it had answered. The next call starts another."""


class SolverWarning(UserWarning):
    """A warning of the command: about how a file was read, or about what a result does not prove."""
