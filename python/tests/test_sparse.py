"""The figures are those of cmprsk, and of counting in R."""

import numpy as np
import pandas as pd
import pytest

import mescore


@pytest.mark.filterwarnings("ignore:The hazards may not be proportional")
def test_competing_risks_take_codes_and_predict_the_incidence(examples):
    rows = pd.read_csv(examples / "relapses.csv")
    rows["code"] = rows.outcome.map({"censored": 0.0, "relapse": 1.0, "death": 2.0})
    fit = mescore.fit("Surv(years, code) ~ age + treated", rows, event=1.0, censored=0.0, hazard="subdistribution")
    found = fit.get_prediction({"age": [1.0], "treated": [0.0]}, times=[2, 5])
    np.testing.assert_allclose(found[["incidence:2", "incidence:5"]], [[0.28053430845, 0.54205267148]], atol=1e-8)


def test_exact_inference_has_its_limits_and_no_predictions(examples):
    rows = pd.read_csv(examples / "doses.csv")
    fit = mescore.fit("cbind(events, n - events) ~ dose + older + marker", rows, method="exact")
    np.testing.assert_allclose(fit.conf_int().loc["marker"], [-np.inf, -2.2987557096], atol=1e-7)
    assert "exact" in fit.summary().page
    with pytest.raises(mescore.InputError, match="too little to predict"):
        fit.predict(rows)


def test_a_fit_is_scored_on_new_rows(examples):
    rows = pd.read_csv(examples / "clinics.csv")
    fit = mescore.fit("y ~ age + treated", rows[:200])
    new = rows[200:]
    assert fit.score(new).brier == pytest.approx(((fit.predict(new) - new.y) ** 2).mean())


def test_labels_and_subgroups(examples):
    """The figures are those of R's glm."""
    rows = pd.read_csv(examples / "clinics.csv")
    fit = mescore.fit("y ~ treated + I(age/10)", rows, by="year >= 2021", label={"age": "Age (years)"})
    assert "Age (per 10 years)" in fit.summary().as_text()
    assert list(fit.subgroups["subgroup"]) == ["No", "Yes"]
    np.testing.assert_allclose(fit.subgroups["coef"], [0.9510418684, 1.3085684181], atol=1e-7)
    np.testing.assert_allclose(fit.subgroups["interaction p-value"], 0.5614094876, atol=1e-7)
    assert mescore.fit("y ~ treated", rows).subgroups.empty
