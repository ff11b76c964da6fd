import io
import re
import subprocess

import pandas as pd


def mescore(data, formula, *flags, command="fit"):
    text = data.select_dtypes(["category", "object", "string"])
    args = ["mescore", command, "-", formula, "--format", "csv", *(f"--text={name}" for name in text)]
    left, _, right = ([word.strip("`") for word in re.findall(r"`[^`]+`|[\w.]+", side)] for side in formula.partition("~"))
    for name, column in data.select_dtypes("category").items():
        if name not in left and (name in right or "." in right):
            args.append(f"--reference={name}={column.cat.remove_unused_categories().cat.categories[0]}")
    if text.isin(["NA"]).any(axis=None):
        args.append("--not-missing=NA")
    run = subprocess.run([*args, *flags], input=data.to_csv(index=False), stdout=subprocess.PIPE, encoding="utf-8")
    if run.returncode not in (0, 3):
        raise RuntimeError("mescore failed; see its message above")
    return pd.read_csv(io.StringIO(run.stdout))


patients = pd.read_csv("examples/endometrial.csv")
print(mescore(patients, "HG ~ NV + PI + EH", "--method", "firth")[["term", "estimate", "lower", "upper"]])
