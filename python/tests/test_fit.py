"""The figures for the endometrial data are logistf's."""

import pickle
import subprocess
import sys

import numpy as np
import pandas as pd
import polars as pl
import pytest

import mescore

FORMULA = "HG ~ NV + PI + EH"
FIRTH = [3.77455971, 2.92927335, -0.03475176, -2.60416393]


def test_separated_data_gets_firths_estimates_and_profile_limits(patients):
    fit = mescore.fit(FORMULA, patients.set_axis(range(100, 179)))
    assert fit.method == "firth"
    np.testing.assert_allclose(fit.params, FIRTH, atol=1e-6)
    np.testing.assert_allclose(fit.conf_int().loc["NV"], [0.6097274, 7.8546317], atol=1e-3)
    assert fit.pvalues["NV"] == pytest.approx(0.009123668, rel=1e-4)
    np.testing.assert_allclose(np.sqrt(np.diag(fit.cov_params())), fit.bse)
    assert fit.separation.rows == [100 + i for i in np.flatnonzero(patients.NV)]
    assert fit.separation == mescore.check(FORMULA, patients.set_axis(range(100, 179)))
    assert fit.separation.states["NV"] == "+inf"


def test_another_level_is_profiled_anew_unless_the_data_has_changed(patients):
    data = {name: patients[name].to_numpy(float, copy=True) for name in patients}
    fit = mescore.fit(FORMULA, data)
    pd.testing.assert_frame_equal(fit.conf_int(0.1), mescore.fit(FORMULA, patients, level=0.9).conf_int())
    assert fit.conf_int(0.1).loc["NV", 0] > fit.conf_int().loc["NV", 0]
    data["EH"] *= 2
    with pytest.raises(mescore.InputError, match="no longer"):
        fit.conf_int(0.1)


def test_every_kind_of_data_gives_the_same_fit(patients, examples):
    matrix = patients[["NV", "PI", "EH"]].to_numpy()
    for formula, data in [
        (FORMULA, pl.read_csv(examples / "endometrial.csv")),
        (FORMULA, patients.to_records(index=False)),
        (FORMULA, patients.convert_dtypes()),
        (FORMULA, patients.astype(object)),
        (FORMULA, patients.astype({"EH": "float32", "HG": bool})),
        (FORMULA, examples / "endometrial.csv"),
        ("y ~ .", {"y": patients.HG.tolist(), "x": np.ascontiguousarray(matrix)}),
        ("x4 ~ .", np.column_stack([matrix, patients.HG])),
    ]:
        np.testing.assert_allclose(mescore.fit(formula, data).params, FIRTH, atol=1e-6)


def test_categories_keep_their_order(examples):
    order = ["c", "a", "b"]
    pandas = pd.read_csv(examples / "clinics.csv").astype({"arm": pd.CategoricalDtype(order)})
    polars = pl.read_csv(examples / "clinics.csv").cast({"arm": pl.Enum(order)})
    shares = pandas.groupby("arm", observed=True).treated.mean()
    logits = np.log(shares / (1 - shares))
    for data in pandas, polars:
        fit = mescore.fit("treated ~ arm", data)
        assert list(fit.params.index) == ["(Intercept)", "arma", "armb"]
        assert fit.params["armb"] == pytest.approx(logits["b"] - logits["c"])
    ordinal = mescore.fit("arm ~ age", pandas, family="ordinal")
    assert list(ordinal.predict(pandas[:3]).columns) == order
    np.testing.assert_allclose(ordinal.predict(pandas[:3]).sum(axis=1), 1)


def test_missing_values_of_every_kind_are_dropped_and_counted(patients):
    data = patients.astype({"PI": "Int64", "NV": "category"}).assign(site=["a", "b"] * 39 + [None])
    data.loc[0, "PI"] = pd.NA
    data.loc[1, "NV"] = np.nan
    with pytest.warns(mescore.MescoreWarning, match="Dropped 3 incomplete rows") as caught:
        fit = mescore.fit("HG ~ NV + PI + site", data)
    assert caught[0].filename == __file__
    assert list(fit.fittedvalues.index) == list(range(2, 78))
    np.testing.assert_allclose(fit.resid_response, data.HG[2:78] - fit.fittedvalues)


def test_dates_subtract_to_days_and_long_identifiers_stay_apart(patients):
    start = pd.Timestamp("2020-01-01")
    data = patients.assign(start=start, end=start + pd.to_timedelta(patients.PI, "D"), id=2**60 + np.arange(79))
    data["span"] = data.end - data.start
    for term in "I(end - start)", "span":
        np.testing.assert_allclose(mescore.fit(f"HG ~ NV + {term} + EH", data).params, FIRTH, atol=1e-6)
    assert mescore.fit("HG ~ EH", data, cluster="id").result["clusters"] == 79


def test_predictions_keep_the_index_and_say_which_rows_have_none(patients):
    fit = mescore.fit(FORMULA, patients)
    new = pd.DataFrame({"EH": [1, np.nan], "PI": 10, "NV": 0, "junk": [[1], [2]]}, index=["p", "q"])
    with pytest.warns(mescore.MescoreWarning, match="Row 2 has no prediction: EH is missing"):
        found = fit.predict(new)
    assert found["p"] == pytest.approx(1 / (1 + np.exp(-np.dot(FIRTH, [1, 0, 10, 1]))))
    assert np.isnan(found["q"])
    assert fit.predict(new[:0]).empty
    np.testing.assert_allclose(fit.predict(), fit.fittedvalues)
    np.testing.assert_allclose(mescore.fit("HG ~ 1", patients).predict(new), patients.HG.mean())


def test_a_pickle_predicts_in_a_new_process(patients, tmp_path):
    fit = mescore.fit(FORMULA, patients)
    expected = fit.fittedvalues[0]
    fit.remove_data()
    (tmp_path / "fit").write_bytes(pickle.dumps((fit, patients[:1])))
    code = "import pickle; fit, new = pickle.load(open('fit', 'rb')); print(fit.predict(new)[0])"
    assert float(subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path)) == pytest.approx(expected)


def test_flags_are_keywords(examples, tmp_path, monkeypatch):
    data = pd.read_csv(examples / "clinics.csv")
    monkeypatch.chdir(tmp_path)
    fit = mescore.fit(
        "y ~ arm + age",
        data,
        cluster=data.clinic,
        reference={"arm": "b"},
        contrast=["armc - arma"],
        margins="arm",
        where="year >= 2020",
        report="pagé.html",
    )
    assert fit.nobs == (data.year >= 2020).sum()
    assert fit.contrasts["coef"].iloc[0] == pytest.approx(fit.params["armc"] - fit.params["arma"])
    assert list(fit.margins.index) == ["arma", "armc"]
    assert fit.term_tests.loc["arm", "df"] == 2
    assert "<svg" in (tmp_path / "pagé.html").read_text("utf-8")


def test_survival_and_comparisons(patients, examples):
    trial = pd.read_csv(examples / "trial.csv")
    curves = mescore.fit("Surv(months, died) ~ arm + age", trial).get_prediction(trial[:2], times=[6, 12])
    assert (curves["survival:6"] > curves["survival:12"]).all()
    assert list(mescore.compare(FORMULA, patients, methods=["firth", "cauchy"], cv=5).method) == ["firth", "cauchy"]


@pytest.mark.parametrize(
    ("formula", "options", "message"),
    [
        ("HG ~ NVV", {}, "no column 'NVV'.*NV"),
        (FORMULA, {"metod": "firth"}, "no argument 'metod'.*method"),
        (FORMULA, {"level": "high"}, "level takes a number"),
        (FORMULA, {"weight_type": "sampling"}, "name it with weights="),
        (FORMULA, {"weights": [1, 2]}, "has 2 values"),
        (FORMULA, {"missing": -9}, "how to read a file"),
    ],
)
def test_errors_name_the_cause_in_pythons_words(patients, formula, options, message):
    with pytest.raises(ValueError, match=message):
        mescore.fit(formula, patients, **options)


def test_a_fit_without_an_answer_says_so(patients):
    with pytest.warns(mescore.MescoreWarning, match="no-finite-estimate"):
        fit = mescore.fit(FORMULA, patients, method="newton")
    assert fit.params["NV"] == np.inf
    with pytest.raises(mescore.InputError, match="cannot predict"):
        fit.predict(patients)


def test_a_notebook_shows_the_table_and_users_text_stays_text(patients):
    page = mescore.fit("HG ~ `<b>NV` + EH", patients.rename(columns={"NV": "<b>NV"}))._repr_html_()
    assert "<table" in page
    assert "&lt;b&gt;NV" in page
    assert "<b>" not in page


def test_random_effects(examples):
    """The values are from the integral on a fine grid, in R."""
    centres = pd.read_csv(examples / "centres.csv")
    fit = mescore.fit("died ~ arm + age + (1 | centre)", centres)
    assert fit.params["armhigh"] == pytest.approx(-4.4178279, abs=1e-5)
    assert fit.random.loc[("centre", "(Intercept)"), "sd"] == pytest.approx(1.5322255, abs=1e-5)
    assert fit.separation.variances == {("centre", "(Intercept)"): "finite"}
    assert (len(fit.random_effects), fit.df_resid) == (16, 236)
    assert fit.predict(centres).to_numpy() == pytest.approx(fit.fittedvalues.to_numpy())
    assert "1.532" in fit.summary().as_html()
    slopes = mescore.fit("died ~ arm + age + (age | centre)", centres)
    covariance = slopes.cov_re.to_numpy()
    assert covariance[0, 1] / slopes.random["sd"].prod() == pytest.approx(slopes.result["correlations"][0]["estimate"])


def test_imputations(examples):
    """The value is from mice."""
    stacked = pd.read_csv(examples / "imputed.csv")
    fit = mescore.fit("y ~ dose + smoker", stacked, imputations=".imp")
    assert (fit.nobs, fit.pvalues["dose"]) == (70, pytest.approx(0.079652, abs=1e-6))
    assert len(fit.fittedvalues) == 70
    with pytest.warns(mescore.MescoreWarning, match="imputations="):
        mescore.fit("y ~ dose + smoker", stacked[stacked[".imp"] > 0])
