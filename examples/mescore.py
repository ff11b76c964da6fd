import io
import subprocess

import pandas as pd


def mescore(data, formula, *flags, command="fit"):
    text = data.select_dtypes(["category", "object", "string"])
    args = ["mescore", command, "-", formula, *flags, "--format", "csv", *(f"--text={name}" for name in text)]
    if text.isin(["NA"]).any(axis=None):
        args.append("--not-missing=NA")
    run = subprocess.run(args, input=data.to_csv(index=False), stdout=subprocess.PIPE, encoding="utf-8")
    if run.returncode not in (0, 3):
        raise RuntimeError("mescore failed; see its message above")
    return pd.read_csv(io.StringIO(run.stdout))


patients = pd.read_csv("examples/endometrial.csv")
print(mescore(patients, "HG ~ NV + PI + EH", "--method", "firth")[["term", "estimate", "lower", "upper"]])
