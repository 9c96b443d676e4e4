import numpy as np
import pytest
import statsmodels.api as sm

from analysis.stats.correlated import sandwich_covariance
from analysis.stats.regression import fit_polynomial
from resources.simulated_decay import noise


@pytest.mark.parametrize("degree", [0, 1, 2])
@pytest.mark.parametrize("confidence", [0.9, 0.95])
def test_everything_equals_statsmodels(degree, confidence):
    random = np.random.default_rng(degree)
    x = random.uniform(1, 12, 25)
    y = 0.01 + 0.002 * x + 1e-4 * x**2 + random.normal(0, 0.002, 25)
    ours, theirs = fit_polynomial(x, y, degree), sm.OLS(y, np.vander(x, degree + 1, increasing=True)).fit()
    terms = [ours.coefficient(power, confidence) for power in range(degree + 1)]
    np.testing.assert_allclose([[term.low, term.high] for term in terms], theirs.conf_int(1 - confidence), rtol=1e-9)
    np.testing.assert_allclose(ours.cooks_distance, theirs.get_influence().cooks_distance[0], rtol=1e-9)
    assert ours.r_squared == pytest.approx(theirs.rsquared, abs=1e-12)
    assert ours.residual_variance == pytest.approx(theirs.scale)
    grid = np.linspace(0, 15, 7)
    bands = theirs.get_prediction(np.vander(grid, degree + 1, increasing=True)).summary_frame(1 - confidence)
    np.testing.assert_allclose(ours.predict(grid) + ours.confidence_band(grid, confidence), bands.mean_ci_upper)
    np.testing.assert_allclose(ours.predict(grid) - ours.prediction_band(grid, confidence), bands.obs_ci_lower)


@pytest.mark.parametrize("correlation", [0, 0.9])
def test_the_sandwich_equals_the_exact_covariance_on_average(correlation):
    time = np.arange(800) / 100
    design = np.column_stack([np.ones(800), np.cos(8 * time), np.sin(8 * time)])
    solver = np.linalg.pinv(design)
    exact = solver @ correlation ** np.abs(np.subtract.outer(np.arange(800), np.arange(800))) @ solver.T
    random = np.random.default_rng(0)
    errors = [noise(random, 800, 1, correlation) for _ in range(200)]
    mean = np.mean([sandwich_covariance(design, e - design @ solver @ e, 6)[0] for e in errors], axis=0)
    np.testing.assert_allclose(np.diag(mean), np.diag(exact), rtol=0.1)
