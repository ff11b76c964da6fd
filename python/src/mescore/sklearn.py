"""A classifier for scikit-learn 1.6 or later."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray
from sklearn.base import BaseEstimator, ClassifierMixin
from sklearn.utils.multiclass import check_classification_targets
from sklearn.utils.validation import check_array, check_is_fitted, validate_data

from mescore._columns import level_name
from mescore._commands import fit
from mescore._errors import InputError, warn
from mescore._results import Results

__all__ = ["Classifier"]

RESPONSE = "(y)"


class Classifier(ClassifierMixin, BaseEstimator):  # type: ignore[misc]
    """Binary or multinomial logistic regression whose coefficients stay finite on separated data, with no tuning.

    Args:
        method: "auto" is maximum likelihood where that exists, and otherwise Firth's method. Any other method may be
            named, with its options, as in "firth" or "ridge(lambda=2)".
        fit_intercept: Whether the model has an intercept.
        ci: The limits and tests in `results_`: "wald", "profile" or "none". Profiles take longer.
        options: Further keywords of `mescore.fit`, such as `{"weight_type": "sampling"}`.

    Attributes:
        coef_: For two classes one row. For more, one for each class, against the earliest that has weight. A feature
            that is a combination of earlier ones has 0, with a warning.
        intercept_: One for each row of `coef_`.
        results_: The fit, with its diagnosis, limits and tests.
    """

    def __init__(
        self,
        method: str = "auto",
        *,
        fit_intercept: bool = True,
        ci: str = "wald",
        options: Mapping[str, Any] | None = None,
    ) -> None:
        self.method = method
        self.fit_intercept = fit_intercept
        self.ci = ci
        self.options = options

    def fit(self, X: ArrayLike, y: ArrayLike, sample_weight: ArrayLike | None = None) -> "Classifier":
        """Fits the model. A row of weight k counts as k copies."""
        rows, labels = validate_data(self, X, y, dtype=[np.float64, np.float32], accept_sparse="csr")
        rows = _dense(rows)
        check_classification_targets(labels)
        self.classes_, codes = np.unique(labels, return_inverse=True)
        weights = None if sample_weight is None else _weights(sample_weight, len(codes))
        self._present = np.unique(codes if weights is None else codes[weights > 0])
        if len(self._present) < 2:
            raise InputError("A classifier needs at least 2 classes, and the rows with weight have only 1 class.")
        names = getattr(self, "feature_names_in_", [f"x{j}" for j in range(rows.shape[1])])
        self._features = dict(enumerate(map(str, names)))
        levels = [level_name(label) for label in self.classes_]
        response = pd.Categorical.from_codes(codes, pd.Index(levels))
        if weights is not None and (weights == 0).any():
            rows, response, weights = rows[weights > 0], response[weights > 0], weights[weights > 0]
        self.results_ = self._fit(rows, response, weights)
        estimates = self._estimates()
        aliased = np.array([own["state"] == "aliased" for own in self.results_.result["coefficients"]])
        unused = aliased.reshape(estimates.shape).all(axis=0)[int(self.fit_intercept) :]
        if unused.any():
            # With them in the model, a new row in which they vary on their own would get no prediction.
            self._features = {j: name for j, name in self._features.items() if not unused[j]}
            self.results_ = self._fit(rows, response, weights)
            estimates = self._estimates()
        if not self.results_.converged:
            warn("This classifier cannot predict. The method auto has an answer on separated data.")
        targets = [0] if len(self.classes_) == 2 else self._present[1:]
        self.coef_ = np.zeros((1 if len(self.classes_) == 2 else len(self.classes_), rows.shape[1]))
        self.coef_[np.ix_(targets, list(self._features))] = estimates[:, int(self.fit_intercept) :]
        self.intercept_ = np.zeros(len(self.coef_))
        self.intercept_[targets] = estimates[:, 0] if self.fit_intercept else 0
        return self

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.sparse = True
        return tags

    def _fit(self, rows: NDArray[Any], response: pd.Categorical, weights: NDArray[np.float64] | None) -> Results:
        quoted = ["`" + name.replace("\\", "\\\\").replace("`", "\\`") + "`" for name in self._features.values()]
        levels = response.categories[self._present].tolist()
        model = {"event": levels[1]} if len(levels) == 2 else {"family": "multinomial", "levels": levels}
        return fit(
            f"`{RESPONSE}` ~ " + " + ".join([str(int(self.fit_intercept)), *quoted]),
            {RESPONSE: response} | self._columns(rows),
            method=self.method,
            ci=self.ci,
            weights=weights,
            **model,
            **(self.options or {}),
        )

    def _estimates(self) -> NDArray[np.float64]:
        """One row for each class but the baseline."""
        return np.asarray(self.results_.params, np.float64).reshape(len(self._present) - 1, -1)

    def _columns(self, rows: NDArray[Any]) -> dict[str, Any]:
        return {name: rows[:, j] for j, name in self._features.items()}

    def predict_proba(self, X: ArrayLike) -> NDArray[np.float64]:
        """The probability of each of `classes_`."""
        check_is_fitted(self)
        rows = _dense(validate_data(self, X, dtype=[np.float64, np.float32], accept_sparse="csr", reset=False))
        found = np.asarray(self.results_.predict({"(row)": np.zeros(len(rows))} | self._columns(rows)))
        probabilities = np.zeros((len(rows), len(self.classes_)))
        probabilities[:, self._present] = np.column_stack([1 - found, found]) if found.ndim == 1 else found
        return probabilities

    def predict_log_proba(self, X: ArrayLike) -> NDArray[np.float64]:
        with np.errstate(divide="ignore"):
            return np.log(self.predict_proba(X))

    def predict(self, X: ArrayLike) -> NDArray[Any]:
        """The likeliest class of each row."""
        probabilities = self.predict_proba(X)
        if np.isnan(probabilities).any():
            raise InputError("Some rows have no prediction; the warnings say why.")
        return np.asarray(self.classes_[probabilities.argmax(axis=1)])


def _dense(rows: Any) -> NDArray[Any]:
    return np.asarray(rows.toarray() if hasattr(rows, "toarray") else rows)


def _weights(given: ArrayLike, rows: int) -> NDArray[np.float64]:
    weights = np.asarray(check_array(given, ensure_2d=False, dtype=np.float64, input_name="sample_weight"))
    if weights.shape != (rows,):
        raise InputError(f"sample_weight has the shape {weights.shape}, and X has {rows} rows.")
    if (weights < 0).any() or not weights.any():
        raise InputError("sample_weight must not be negative, and the weights must not all be zero.")
    return weights
