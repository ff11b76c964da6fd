"""Results, in the names that statsmodels uses. They are plain objects, which pickle and predict in any process."""

import html
import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from mescore._child import Reply, call
from mescore._columns import Table, table
from mescore._errors import InputError, warn

HEADINGS = {"estimate": "coef", "stdError": "std err", "lower": "lower", "upper": "upper", "pValue": "p-value"}


def frame(reply: Reply) -> pd.DataFrame:
    """The columns of a reply."""
    cells = reply["arrays"] | reply["texts"]
    return pd.DataFrame({name: cells[name] for name in reply["columns"]})


def _number(row: Mapping[str, Any], name: str) -> float:
    """JSON has null for every number that is not finite."""
    if name in ("estimate", "sd") and row.get("state") in ("+inf", "-inf"):
        return float(row["state"])
    if name in row.get("unbounded", ()):
        return -math.inf if name == "lower" else math.inf
    return math.nan if row.get(name) is None else float(row[name])


def _estimates(rows: list[dict[str, Any]], headings: Mapping[str, str] = HEADINGS) -> pd.DataFrame:
    columns = {heading: [_number(row, name) for row in rows] for name, heading in headings.items()}
    return pd.DataFrame(columns, index=[row["term"] for row in rows])


@dataclass(frozen=True)
class Separation:
    """Whether the maximum-likelihood estimate exists.

    Attributes:
        kind: "none", "quasi-complete", "complete" or "undecided".
        rows: The index labels of the rows that are predicted perfectly.
        states: Each maximum-likelihood estimate: "finite", "+inf", "-inf", "undetermined" or "aliased".
        diagnosis: The same in plain words. It counts rows from 1.
        variances: The state of each random term's variance, by its group and its term.
    """

    kind: str
    rows: list[Any]
    states: dict[str, str]
    diagnosis: str = field(repr=False)
    variances: dict[tuple[str, str], str] = field(default_factory=dict)

    @staticmethod
    def of(result: Mapping[str, Any], data: Table | None) -> "Separation":
        found = result.get("separation", {"kind": "none", "rows": [], "states": {}})
        places = [row - 1 for row in found["rows"]]
        rows = places if data is None else data.index[places].tolist()
        variances = {(own["group"], own["term"]): own["state"] for own in found.get("variances", [])}
        return Separation(found["kind"], rows, found["states"], result["diagnosis"], variances)

    @property
    def separated(self) -> bool:
        return self.kind in ("quasi-complete", "complete")

    def __repr__(self) -> str:
        return self.diagnosis


@dataclass(frozen=True, repr=False)
class Summary:
    """A fit for people to read, in a terminal or a notebook."""

    text: str
    page: str

    def __repr__(self) -> str:
        return self.text

    def as_text(self) -> str:
        return self.text

    def as_html(self) -> str:
        return self.page

    def _repr_html_(self) -> str:
        return self.page


class Results:
    """A fitted model.

    Attributes:
        result: The JSON of `mescore fit`, with every field that has no name of its own here.
    """

    def __init__(self, reply: Reply, arguments: Mapping[str, Any], data: Table | None) -> None:
        self.result: dict[str, Any] = reply["result"]
        self._reply = reply
        self._arguments = dict(arguments)
        self._data = data
        self._inputs = None if data is None else {column.name.casefold() for column in data.columns}
        self._removed = False
        if not self.converged:
            warn(f"The method {self.method} has no answer for this data: its status is {self.result['status']}.")

    def _series(self, name: str) -> "pd.Series[float]":
        rows = self.result["coefficients"]
        return pd.Series([_number(row, name) for row in rows], index=[row["term"] for row in rows], dtype=float)

    def _figure(self, name: str) -> float:
        return _number(self.result, name)

    @property
    def params(self) -> "pd.Series[float]":
        """The estimates. One that is infinite is so here, and an aliased one is NaN."""
        return self._series("estimate")

    @property
    def bse(self) -> "pd.Series[float]":
        return self._series("stdError")

    @property
    def tvalues(self) -> "pd.Series[float]":
        """The estimates over their errors. Profile limits and their p-values do not come from these."""
        return self.params / self.bse

    @property
    def pvalues(self) -> "pd.Series[float]":
        """By the same method as the limits, which `result["tests"]` names."""
        return self._series("pValue")

    def conf_int(self, alpha: float | None = None) -> pd.DataFrame:
        """The limits, in columns 0 and 1. Another level than the fit's, which is 95% by default, takes another fit."""
        if alpha is None or math.isclose(1 - alpha, self.result["level"], rel_tol=1e-12):
            return pd.DataFrame({0: self._series("lower"), 1: self._series("upper")})
        self._require_data()
        kept = {name: value for name, value in self._arguments.items() if name not in ("save", "report", "crude")}
        again = Results(call("fit", kept | {"level": 1 - alpha}, self._data, quiet=True), kept, self._data)
        if not np.allclose(again.params, self.params, rtol=1e-6, equal_nan=True):
            raise InputError("The data no longer gives these estimates; fit it again with level=.")
        return again.conf_int()

    def cov_params(self) -> pd.DataFrame:
        if "covariance" not in self._reply["arrays"]:
            raise InputError(f"This fit by {self.method} has no covariance.")
        terms = self.params.index
        return pd.DataFrame(self._reply["arrays"]["covariance"].reshape(len(terms), -1), terms, terms, copy=True)

    @property
    def method(self) -> str:
        """The method that gave the answer, never "auto"."""
        return str(self.result["method"])

    @property
    def converged(self) -> bool:
        return bool(self.result["status"] == "converged")

    @property
    def separation(self) -> Separation:
        return Separation.of(self.result, self._data)

    @property
    def nobs(self) -> int:
        return int(self.result["observations"])

    @property
    def df_resid(self) -> float:
        """The degrees of freedom of the t tests, or else the rows less the coefficients that are not aliased."""
        rank = sum(row["state"] != "aliased" for row in self.result["coefficients"])
        return float(self.result["degreesOfFreedom"] or self.nobs - rank)

    @property
    def llf(self) -> float:
        """The log-likelihood, without any penalty."""
        return self._figure("logLikelihood")

    @property
    def aic(self) -> float:
        return self._figure("aic")

    @property
    def bic(self) -> float:
        return self._figure("bic")

    @property
    def deviance(self) -> float:
        return self._figure("deviance")

    @property
    def scale(self) -> float:
        return self._figure("dispersion")

    @property
    def contrasts(self) -> pd.DataFrame:
        """Those that `contrast=` asked for."""
        return _estimates(self.result.get("contrasts", []))

    @property
    def margins(self) -> pd.DataFrame:
        """The differences and ratios of means that `margins=` asked for."""
        ratios = {"ratio": "ratio", "ratioLower": "ratio lower", "ratioUpper": "ratio upper"}
        return _estimates(self.result.get("margins", []), HEADINGS | {"estimate": "difference"} | ratios)

    @property
    def subgroups(self) -> pd.DataFrame:
        """The effects in the subgroups that `by=` asked for, each with the test of its variable's interaction."""
        pairs = [(by, effect) for by in self.result.get("subgroups", []) for effect in by["effects"]]
        table = _estimates([effect for _, effect in pairs])
        table.insert(0, "variable", [by["variable"] for by, _ in pairs])
        table.insert(1, "subgroup", [effect["subgroup"] for _, effect in pairs])
        table["interaction p-value"] = [_number(by["interaction"], "pValue") for by, _ in pairs]
        return table

    @property
    def term_tests(self) -> pd.DataFrame:
        """Joint tests of the terms that have several coefficients."""
        return _estimates(self.result["termTests"], {"df": "df", "statistic": "statistic", "pValue": "p-value"})

    def _random(self, name: str, keys: list[str], headings: Mapping[str, str]) -> pd.DataFrame:
        rows = self.result.get(name, [])
        index = pd.MultiIndex.from_arrays([[row[key] for row in rows] for key in keys], names=keys)
        return pd.DataFrame({heading: [_number(row, own) for row in rows] for own, heading in headings.items()}, index)

    @property
    def random(self) -> pd.DataFrame:
        """The standard deviation of each random term, with its profile limits, by group and term."""
        return self._random("random", ["group", "term"], {"sd": "sd", "lower": "lower", "upper": "upper"})

    @property
    def random_effects(self) -> pd.DataFrame:
        """Each level's likeliest effects with their errors, by group, term and level."""
        return self._random("groupEffects", ["group", "term", "level"], {"estimate": "effect", "stdError": "std err"})

    @property
    def cov_re(self) -> pd.DataFrame:
        """The covariance of the random effects, by group and term."""
        sd = self.random["sd"]
        places = {key: place for place, key in enumerate(sd.index)}
        correlations = np.eye(len(sd))
        for own in self.result.get("correlations", []):
            one, other = places[own["group"], own["term"]], places[own["group"], own["other"]]
            correlations[one, other] = correlations[other, one] = own["estimate"] or 0
        return pd.DataFrame(correlations * np.outer(sd, sd), sd.index, sd.index)

    def _by_row(self, name: str, what: str) -> "pd.Series[float]":
        self._require_data()
        arrays = self._reply["arrays"]
        if name not in arrays or self._reply["levels"]:
            raise InputError(f"This fit of a {self._reply['title']} has no {what}.")
        places = arrays["rows"].astype(np.int64) - 1
        return pd.Series(arrays[name], index=places if self._data is None else self._data.index[places], copy=True)

    @property
    def fittedvalues(self) -> "pd.Series[float]":
        """The means of the rows that were used, as for statsmodels' GLM."""
        return self._by_row("fitted", "fitted means")

    @property
    def resid_response(self) -> "pd.Series[float]":
        return self._by_row("residuals:response", "response residuals")

    @property
    def resid_pearson(self) -> "pd.Series[float]":
        return self._by_row("residuals:pearson", "Pearson residuals")

    @property
    def resid_deviance(self) -> "pd.Series[float]":
        return self._by_row("residuals:deviance", "deviance residuals")

    def _predicting(self, options: Mapping[str, Any]) -> dict[str, Any]:
        if not self.converged:
            raise InputError(f"A fit with the status {self.result['status']} has no answer, so it cannot predict.")
        if "model" not in self._reply:
            raise InputError(f"The method {self.method} estimates too little to predict.")
        shared = {name: self._arguments.get(name) for name in ("plugins", "threads", "kernels")}
        return {**shared, **options, "model": self._reply["model"]}

    def score(self, data: object, **options: Any) -> "pd.Series[Any]":
        """Measures the predictions of new rows against their response: the AUC with limits, calibration and more.

        The options are those of `mescore predict --score`: `weights`, a column's name, and `report`. The result's
        `attrs["result"]` holds the command's whole JSON.
        """
        wanted = None if "weights" in options else self._inputs
        columns = table(data, lambda name: wanted is None or name.casefold() in wanted)
        reply = call("predict", self._predicting(options) | {"score": True}, columns)
        scores = frame(reply).iloc[0].rename(None)
        scores.attrs["result"] = reply["result"]
        return scores

    def get_prediction(self, exog: object = None, *, times: Iterable[float] = (), **options: Any) -> pd.DataFrame:
        """The columns of `mescore predict` for new rows, or for the fit's own: means with limits, labels and warnings.

        Args:
            exog: The new data, of any kind that `fit` takes but a path. The result has its index.
            times: For survival times, those at which to predict survival, or under competing risks the incidence.
            **options: Further flags of `mescore predict`.
        """
        arguments = self._predicting(options)
        if exog is None:
            self._require_data()
        wanted = None if "keep" in options else self._inputs
        data = self._data if exog is None else table(exog, lambda name: wanted is None or name.casefold() in wanted)
        if data is None:
            raise InputError("This model was fitted to a file; give predict the rows as a data frame.")
        if data.rows == 0 or not data.columns:
            # A table without columns would have no rows either.
            data = data.with_column("(row)", np.zeros(data.rows))
        reply = call("predict", arguments | {"times": times}, data)
        return frame(reply).drop(columns="row", errors="ignore").set_index(data.index)

    def predict(self, exog: object = None) -> "pd.Series[float] | pd.DataFrame":
        """The mean of each row, or with a response of several levels a column of probabilities for each.

        For a Cox model it is the hazard ratio against the average row. A row that has no prediction gets NaN and a
        warning.
        """
        rows = self.get_prediction(exog)
        levels = self._reply["levels"]
        if levels:
            return rows.reindex(columns=[f"probability:{level}" for level in levels]).set_axis(levels, axis=1)
        name = "relative" if "relative" in rows else "mean"
        return rows.reindex(columns=[name])[name].rename(None)

    def summary_frame(self) -> pd.DataFrame:
        """The coefficients with their errors, limits and p-values."""
        return _estimates(self.result["coefficients"])

    def summary(self) -> Summary:
        result = self.result
        warnings = [f"Warning: {warning}" for warning in result["warnings"]]
        event = f"; the event is '{result['event']}'" if "event" in result else ""
        above = [f"{result['formula']}: {self.nobs} rows, {self._reply['title']}{event}.", result["diagnosis"]]
        outcome = "" if self.converged else f", which has no answer ({result['status']})"
        legend = f"{100 * result['level']:g}% limits: {result['intervals']}. Tests: {result['tests']}."
        below = [f"Method: {self.method}{outcome}. Errors: {result['standardErrors']}. {legend}"]
        tables = [self.summary_frame(), _estimates(result.get("ancillary", [])), self.contrasts, self.margins]
        tables += [self.subgroups, self.term_tests, self.random]
        page = [
            *(f"<p>{html.escape(text)}</p>" for text in above if text),
            *(own.to_html(float_format="{:.4g}".format, na_rep="") for own in tables if len(own)),
            *(f"<p><small>{html.escape(text)}</small></p>" for text in [*below, *result.get("notes", [])]),
            *(f"<p><strong>{html.escape(text)}</strong></p>" for text in warnings),
        ]
        return Summary("\n".join([self._reply["text"].rstrip(), *warnings]), "\n".join(page))

    def remove_data(self) -> None:
        """Forgets the rows, so that a pickle is small. It still predicts new ones. A glmdr model keeps its own copy."""
        self._removed = True
        self._data = None
        self._reply["arrays"] = {name: own for name, own in self._reply["arrays"].items() if name == "covariance"}

    def _require_data(self) -> None:
        if self._removed:
            raise InputError("This needs the fit's rows, which remove_data has removed.")

    def __repr__(self) -> str:
        return self.summary().text

    def _repr_html_(self) -> str:
        return self.summary().page
