"""What the package raises and warns with."""

import inspect
import os
import warnings


class MescoreError(Exception):
    """Any error of this package. One of no narrower class is a defect in mescore or in a plug-in."""


class InputError(MescoreError, ValueError):
    """The data or the arguments cannot be used; the message names the cause."""


class JavaError(MescoreError, RuntimeError):
    """Java is missing or too old, or its process ended during a call. The next call starts another."""


class MescoreWarning(UserWarning):
    """Something about a result that its reader must know."""


def warn(message: str) -> None:
    """Warns in the name of the nearest caller outside this package."""
    frame, level = inspect.currentframe(), 1
    while frame is not None and os.path.dirname(frame.f_code.co_filename) == os.path.dirname(__file__):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, MescoreWarning, stacklevel=level)
