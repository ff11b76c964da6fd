import numpy as np
import pytest
from sklearn.datasets import load_iris
from sklearn.linear_model import LogisticRegression
from sklearn.model_selection import GridSearchCV
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.utils.estimator_checks import parametrize_with_checks

from mescore.sklearn import Classifier

pytestmark = pytest.mark.filterwarnings("ignore::mescore.MescoreWarning")


@parametrize_with_checks([Classifier()])
def test_it_follows_the_conventions(estimator, check):
    check(estimator)


@pytest.mark.parametrize("classes", [2, 3])
def test_without_separation_it_is_weighted_maximum_likelihood(classes):
    random = np.random.default_rng(1)
    x, y, weights = random.normal(size=(300, 3)), random.choice(["c", "a", "b"][:classes], 300), np.arange(300) % 4
    own = Classifier().fit(x, y, sample_weight=weights)
    peer = LogisticRegression(C=np.inf, tol=1e-10).fit(x, y, sample_weight=weights)
    np.testing.assert_allclose(own.predict_proba(x), peer.predict_proba(x), atol=1e-6)
    np.testing.assert_allclose(own.coef_, peer.coef_ - (classes > 2) * peer.coef_[0], atol=1e-6)
    np.testing.assert_allclose(own.intercept_, peer.intercept_ - (classes > 2) * peer.intercept_[0], atol=1e-6)


def test_a_feature_that_was_constant_in_training_is_left_out_with_a_warning(patients):
    x = patients[["NV", "PI", "EH"]].assign(never=0)
    with pytest.warns(UserWarning, match="Aliased.*never"):
        model = Classifier().fit(x, patients.HG)
    np.testing.assert_allclose(model.coef_, [[2.92927335, -0.03475176, -2.60416393, 0]], atol=1e-6)
    np.testing.assert_array_equal(model.predict_proba(x.assign(never=1)), model.predict_proba(x))


def test_a_parallel_search_scores_as_a_serial_one():
    x, y = load_iris(return_X_y=True)
    pipeline = make_pipeline(StandardScaler(), Classifier())
    grid = {"classifier__method": ["firth", "ridge(lambda=1)"]}
    serial, parallel = (
        GridSearchCV(pipeline, grid, scoring="neg_log_loss", n_jobs=jobs, error_score="raise").fit(x, y)
        for jobs in (1, 2)
    )
    np.testing.assert_allclose(parallel.cv_results_["mean_test_score"], serial.cv_results_["mean_test_score"])
    assert parallel.score(x, y) > -0.2
