"""Turns pandas, polars and numpy data into the columns that the bridge reads."""

import datetime
import enum
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from mescore._errors import InputError

EXACT_INTEGERS = 2**53


class Kind(enum.IntEnum):
    NUMBERS = 0
    FLOATS = 1
    TEXTS = 2
    LEVELS = 3


@dataclass(frozen=True)
class Column:
    """Numbers with NaN for a missing one, or codes that count the levels from 1 with 0 for a missing one."""

    name: str
    kind: Kind
    values: NDArray[Any]
    levels: list[str] | None = None


@dataclass(frozen=True)
class Table:
    columns: list[Column]
    rows: int
    labels: "pd.Index[Any] | None" = None

    @property
    def index(self) -> "pd.Index[Any]":
        return pd.RangeIndex(self.rows) if self.labels is None else self.labels

    def with_column(self, name: str, values: Any) -> "Table":
        if isinstance(values, pd.Series) and self.labels is not None and not values.index.equals(self.labels):
            raise InputError(f"The index of {name} is not the data's.")
        return Table([*self.columns, _checked(_column(name, values), self.rows)], self.rows, self.labels)


def table(data: object, wanted: Callable[[str], bool]) -> Table:
    """The wanted columns of a data frame, a mapping, a structured array, or a matrix, whose columns are x1, x2, ..."""
    if isinstance(data, pd.DataFrame):
        if data.columns.has_duplicates:
            named = [(str(name), data.iloc[:, j]) for j, name in enumerate(data.columns) if wanted(str(name))]
        else:
            named = [(str(name), data[name]) for name in data.columns.tolist() if wanted(str(name))]
        return Table([_column(name, values) for name, values in named], len(data), data.index)
    pairs = list(_pairs(data))
    rows = len(pairs[0][1]) if pairs else 0
    indices = [values.index for _, values in pairs if isinstance(values, pd.Series)]
    if any(not index.equals(indices[0]) for index in indices[1:]):
        raise InputError("The columns have different indices; align them in one DataFrame.")
    columns = [_checked(_column(name, values), rows) for name, values in pairs if wanted(name)]
    return Table(columns, rows, indices[0] if indices else None)


def _pairs(data: Any) -> Iterable[tuple[str, Any]]:
    if hasattr(data, "get_columns"):
        yield from ((series.name, series) for series in data.get_columns())
    elif isinstance(data, np.ndarray) and data.dtype.names:
        yield from ((name, data[name]) for name in data.dtype.names)
    elif isinstance(data, np.ndarray) and data.ndim == 2:
        yield from _pairs({"x": data})
    elif isinstance(data, Mapping):
        for name, values in data.items():
            if isinstance(values, np.ndarray) and values.ndim == 2:
                yield from ((f"{name}{j + 1}", column) for j, column in enumerate(_transposed(values)))
            else:
                yield str(name), values
    else:
        raise InputError(
            "The data must be a pandas or polars DataFrame, a dict of columns or a numpy array, "
            f"not {type(data).__name__}."
        )


def _transposed(matrix: NDArray[Any]) -> NDArray[Any]:
    """Copies by blocks that fit the cache, which is several times as fast as by columns."""
    if matrix.flags.f_contiguous or np.ma.isMaskedArray(matrix):
        return matrix.T
    columns = np.empty(matrix.shape[::-1], matrix.dtype)
    for start in range(0, len(matrix), 1024):
        columns[:, start : start + 1024] = matrix[start : start + 1024].T
    return columns


def _checked(column: Column, rows: int) -> Column:
    if len(column.values) != rows:
        raise InputError(f"Column '{column.name}' has {len(column.values)} values, and the data has {rows} rows.")
    return column


def _column(name: str, values: Any) -> Column:
    if hasattr(values, "to_physical"):
        values = _from_polars(values)
    if np.ma.isMaskedArray(values) or not isinstance(values, pd.Series | np.ndarray):
        values = pd.Series(values)
    dtype = values.dtype
    if isinstance(dtype, pd.CategoricalDtype):
        return _coded(name, Kind.LEVELS, values.cat.codes.to_numpy(), dtype.categories)
    if values.ndim != 1 or dtype.kind == "c":
        raise InputError(f"Column '{name}' must hold one real number or text for each row.")
    if dtype.kind == "m":
        values = pd.TimedeltaIndex(values).total_seconds().to_numpy() / 86_400
    elif dtype.kind == "O" and pd.api.types.infer_dtype(values) in ("floating", "mixed-integer-float", "decimal"):
        values = pd.to_numeric(pd.Series(values))
    elif dtype.kind == "O" and pd.api.types.infer_dtype(values) == "integer":
        values = pd.Series(values, dtype="Int64")
    if values.dtype.kind in "fiu":
        plain = isinstance(values.dtype, np.dtype)
        numbers = np.asarray(values, "<f8") if plain else values.to_numpy("<f8", na_value=np.nan)
        # Whole numbers that a double would round are identifiers, and must stay apart.
        if values.dtype.kind == "f" or not (np.abs(numbers) >= EXACT_INTEGERS).any():
            single = values.dtype.kind == "f" and values.dtype.itemsize <= 4
            return Column(name, Kind.FLOATS if single else Kind.NUMBERS, numbers)
    try:
        codes, levels = pd.factorize(pd.Series(values))
    except TypeError as error:
        raise InputError(f"Column '{name}' holds values that are neither numbers nor texts.") from error
    return _coded(name, Kind.TEXTS, codes, levels)


def _from_polars(series: Any) -> Any:
    if type(series.dtype).__name__ == "Enum":
        return pd.Categorical(series.to_list(), series.dtype.categories.to_list())
    if series.dtype.is_integer() and series.null_count():
        return pd.array(series.to_list(), "Int64")
    return series.to_numpy()


def _coded(name: str, kind: Kind, codes: NDArray[Any], levels: Iterable[object]) -> Column:
    return Column(name, kind, codes.astype("<i4") + np.int32(1), [level_name(level) for level in levels])


def level_name(level: object) -> str:
    """A value as the library spells it."""
    if isinstance(level, bool | np.bool_):
        return str(level).upper()
    if isinstance(level, float | np.floating) and float(level).is_integer():
        return str(int(level))
    if isinstance(level, datetime.date):
        return level.isoformat().removesuffix("T00:00:00")
    return str(level)
