from pathlib import Path

import pandas as pd
import pytest

EXAMPLES = Path(__file__).parents[2] / "examples"


@pytest.fixture
def patients():
    return pd.read_csv(EXAMPLES / "endometrial.csv")


@pytest.fixture
def examples():
    return EXAMPLES
