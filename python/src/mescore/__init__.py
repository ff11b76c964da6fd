"""Regression that stays right when maximum likelihood breaks down.

`fit` says whether the data are separated, and answers with finite estimates. `check` only diagnoses, and `compare` sets
methods side by side. `mescore.sklearn` has a classifier. The work is done by a Java process that starts on first use.
"""

from mescore._commands import check, compare, fit
from mescore._errors import InputError, JavaError, MescoreError, MescoreWarning
from mescore._results import Results, Separation, Summary

__all__ = [
    "InputError",
    "JavaError",
    "MescoreError",
    "MescoreWarning",
    "Results",
    "Separation",
    "Summary",
    "check",
    "compare",
    "fit",
]
