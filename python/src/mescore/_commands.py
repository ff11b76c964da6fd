"""The functions that fit, diagnose and compare."""

import os
import re
from collections.abc import Mapping
from typing import Any

import pandas as pd

from mescore._child import Reply, call
from mescore._columns import Table, level_name, table
from mescore._errors import InputError
from mescore._results import Results, Separation, frame

DOT = re.compile(r"(?<![\w.])\.(?![\w.])")


def _run(
    command: str, formula: str, data: object, given: Mapping[str, Any]
) -> tuple[Reply, dict[str, Any], Table | None]:
    """Returns the reply, with the arguments and the columns that were sent."""
    if not isinstance(formula, str):
        raise InputError(
            f'The formula comes first, as in "y ~ a + b", and then the data; got {type(formula).__name__}.'
        )
    arguments = {"formula": formula, **given}
    for name in ("event", "censored"):
        if arguments.get(name) is not None:
            arguments[name] = level_name(arguments[name])
    if arguments.get("levels") is not None and not isinstance(arguments["levels"], str):
        arguments["levels"] = [level_name(level) for level in arguments["levels"]]
    if isinstance(data, str | os.PathLike):
        arguments["data"] = os.path.abspath(os.path.expanduser(data))
        return call(command, arguments, None), arguments, None
    roles = ("weights", "cluster", "survey_strata", "imputations")
    apart = {name: given[name] for name in roles if not isinstance(given.get(name), str | None)}
    arguments |= {name: f"({name})" for name in apart}
    # A fit warns of stacked imputations that it is not told of, and so needs their usual columns.
    named = " ".join(map(str, [*arguments.values(), ".imp _mi_m _imputation_"])).casefold()

    def send(every: bool) -> tuple[Reply, dict[str, Any], Table]:
        columns = table(data, lambda name: every or name.casefold() in named)
        for name, values in apart.items():
            columns = columns.with_column(f"({name})", values)
        return call(command, arguments, columns), arguments, columns

    try:
        return send(DOT.search(formula) is not None)
    except InputError as error:
        if "has no column" not in str(error):
            raise
    # With every column at hand, the message can suggest the one that was meant.
    return send(True)


def fit(formula: str, data: object, **options: Any) -> Results:
    """Says whether the data are separated, and fits a regression.

    By default the answer is maximum likelihood's where that exists, and otherwise Firth's, with profile limits.

    Args:
        formula: The model in R's notation, such as "y ~ a * b + log(x)" or "Surv(time, died) ~ arm".
        data: A pandas or polars DataFrame, a dict of columns, a numpy array, or the path of a CSV or xlsx file.
        **options: The flags of the command `mescore fit`, with _ for -. Among them are `family`, `link`, `method`,
            `ci`, `level`, `event`, `weights`, `weight_type`, `robust`, `cluster`, `where`, `contrast`, `margins`,
            `crude`, `by`, `subject`, `save`, `report` and `plugins`. A flag that may be repeated takes a list; `set`,
            `reference` and `label` take a dict; `weights`, `cluster` and `survey_strata` take a column's name or its
            values.

    Raises:
        InputError: The data or an argument cannot be used.
    """
    return Results(*_run("fit", formula, data, options))


def check(formula: str, data: object, **options: Any) -> Separation:
    """Says whether and where the data are separated, without fitting. The arguments are as for `fit`."""
    reply, _, columns = _run("check", formula, data, options)
    return Separation.of(reply["result"], columns)


def compare(formula: str, data: object, **options: Any) -> pd.DataFrame:
    """Sets methods side by side, with one row for each.

    The options are the flags of `mescore compare`, such as `methods=["firth", "ridge"]` and `cv="loo"`. The table's
    `attrs["result"]` holds the command's whole JSON, with each method's coefficients.
    """
    if isinstance(options.get("methods"), list | tuple):
        options["methods"] = ",".join(options["methods"])
    reply, _, _ = _run("compare", formula, data, options)
    scores = frame(reply)
    scores.attrs["result"] = reply["result"]
    return scores
