"""Prints what host.R does."""

import contextlib
from timeit import repeat, timeit

import mescore
import numpy as np
import pandas as pd

patients = pd.read_csv("examples/endometrial.csv")
times = [
    timeit(lambda: mescore.fit("HG ~ NV + PI + EH", patients, method="firth"), number=count)
    for count in (1, 299, 300, 4100, 300)
]
random = np.random.default_rng(1)
big = pd.DataFrame({f"x{j}": random.normal(size=1_000_000) for j in range(20)})
big["y"] = random.binomial(1, 1 / (1 + np.exp(1.5 - big.x0)))


def hand_over():
    with contextlib.suppress(mescore.InputError):
        mescore.fit("y ~ .", big, unknown=1)


large = [min(repeat(work, number=1, repeat=3)) for work in (hand_over, lambda: mescore.fit("y ~ .", big))]
print(times[0], times[2] / 0.3, times[4] / 0.3, *large)
