import math

import numpy as np
import pytest
import scipy

from analysis.core import BasinlabError
from analysis.ensemble import compare_ensembles, ensemble_statistics
from resources.simulated_decay import noise
from resources.simulated_sea import PEAK_PERIOD, jonswap
from tests.validation.ensemble_study import cell, record

K = 1.959963984540054


def unequal(lengths=(400, 273, 9, 150)):
    random = np.random.default_rng(0)
    return [3 + noise(random, length, 1, 0.8) for length in lengths]


def by_the_paper(records):
    """Equations 22 to 38, 42 and 53, sum by sum."""
    total = sum(map(len, records))
    mean = sum(x for each in records for x in each) / total
    variance = sum((x - mean) ** 2 for each in records for x in each) / (total - 1)
    cut_off = math.sqrt(max(map(len, records)))

    def lagged(series, level, lag):
        return sum((z[i] - level) * (z[i + lag] - level) for z in series for i in range(len(z) - lag)) / total

    def of_average(series, level, at_zero):
        terms = ((1 - lag / cut_off) * lagged(series, level, lag) for lag in range(1, int(cut_off) + 1))
        return at_zero / total + 2 / total * sum(terms)

    squares = [(each - mean) ** 2 for each in records]
    return (
        mean,
        variance,
        {
            "sqrt-n": (
                of_average(records, mean, variance),
                of_average(squares, variance, lagged(squares, variance, 0)),
            ),
            "between-records": (
                sum((len(x) / total) ** 2 * (x.mean() - mean) ** 2 for x in records),
                sum((len(y) / total) ** 2 * (y.sum() / (len(y) - 1) - variance) ** 2 for y in squares),
            ),
        },
    )


@pytest.mark.parametrize("method", ["sqrt-n", "between-records"])
@pytest.mark.parametrize("lengths", [(400, 273, 9, 150), (311, 120)])
def test_the_published_methods_equal_the_papers_sums(method, lengths):
    mean, variance, variances = by_the_paper(unequal(lengths))
    document = ensemble_statistics(unequal(lengths), 0.1, method).to_dict()
    for name, value, of_estimate in zip(("mean", "variance"), (mean, variance), variances[method], strict=True):
        half_width = K * math.sqrt(of_estimate)
        assert list(document[name].values()) == pytest.approx(
            [value, value - half_width, value + half_width], rel=1e-10
        )
    for bound, value in document["variance"].items():
        assert document["std"][bound] == pytest.approx(math.sqrt(value))
        assert document["significant_amplitude"][bound] == pytest.approx(2 * math.sqrt(value))


def test_each_run_by_sqrt_n_is_that_run_alone():
    records = unequal()
    assert ensemble_statistics(records, 1, "sqrt-n").runs[1].statistics.variance.high == pytest.approx(
        ensemble_statistics(records[1:2], 1, "sqrt-n").variance.high
    )


@pytest.mark.parametrize("case", [("waves", 100, (4, 50)), ("roll, 3 %", 5, (1, 200)), ("skewed", 5, (12, 20))])
def test_a_part_of_the_coverage_study(case):
    figures = cell(case, 200)
    variance, mean, width = figures["auto"]
    assert 0.90 <= variance <= 0.99  # the target of 92 to 98 %, with the scatter of 200 trials
    assert mean >= 0.90
    assert width <= 1.35
    assert figures["sqrt-n"][0] < variance - 0.04


def test_auto_meets_the_closed_form_of_an_autoregression():
    random, samples, rho = np.random.default_rng(1), 200_000, 0.9
    results = [ensemble_statistics([noise(random, samples, 1, rho)], 0.01) for _ in range(8)]
    assert np.mean([r.mean.half_width for r in results]) == pytest.approx(
        K * math.sqrt((1 + rho) / (1 - rho) / samples), rel=0.06
    )
    assert results[0].variance.half_width == pytest.approx(
        K * math.sqrt(2 * (1 + rho**2) / (1 - rho**2) / samples), rel=0.06
    )


@pytest.mark.parametrize("sensor_noise", [0, 0.5])
def test_auto_does_not_depend_on_the_sampling_rate(sensor_noise):
    random = np.random.default_rng(2)
    records = [record(random, "roll, 3 %", 80, 200) for _ in range(3)]
    records = [each + noise(random, len(each), sensor_noise) for each in records]
    fine, coarse = ensemble_statistics(records, 1 / 200), ensemble_statistics([each[::10] for each in records], 1 / 20)
    assert fine.variance.half_width == pytest.approx(coarse.variance.half_width, rel=0.05)
    assert fine.details.cut_offs["auto"] == pytest.approx(coarse.details.cut_offs["auto"], rel=0.1)


def test_a_faint_slow_wander_widens_the_mean():
    random = np.random.default_rng(3)
    runs = ([record(random, "waves", 400, 5) + noise(random, 3200, 0.2, 0.98)] for _ in range(100))
    assert np.mean([ensemble_statistics(each, 0.2).mean.holds(0) for each in runs]) >= 0.9


def test_scattered_drop_outs_do_not_narrow_the_interval():
    random = np.random.default_rng(4)
    whole = record(random, "roll, 3 %", 300, 20)
    holed = np.where(random.random(len(whole)) < 0.02, np.nan, whole)
    assert ensemble_statistics([holed], 0.05).variance.half_width == pytest.approx(
        ensemble_statistics([whole], 0.05).variance.half_width, rel=0.05
    )


@pytest.mark.parametrize("method", ["sqrt-n", "between-records"])
def test_a_gap_splits_a_record(method):
    a, b = unequal((400, 300))
    joined = ensemble_statistics([np.r_[a, np.full(50, np.nan), b]], 1, method)
    assert joined.runs[0].segments == 2
    assert joined.variance.high == pytest.approx(ensemble_statistics([a, b], 1, method).variance.high)


@pytest.mark.parametrize("method", ["auto", "sqrt-n", "between-records"])
def test_a_variance_is_never_negative(method):
    assert ensemble_statistics([np.r_[np.zeros(30), 50, 1], np.sin(np.arange(9.0))], 1, method).variance.low >= 0


def test_a_set_cut_off_is_used_and_doubted():
    records = [record(np.random.default_rng(5), "roll, 3 %", 200, 10)]
    short = ensemble_statistics(records, 0.1, cut_off=1)
    assert short.to_dict()["cut_off"] == 1
    assert short.variance.half_width < 0.6 * ensemble_statistics(records, 0.1).variance.half_width
    assert "too narrow" in short.warnings[-1]


def test_the_spectrum_and_periods_are_those_of_the_sea():
    result = ensemble_statistics([record(np.random.default_rng(6), "waves", 5000, 20)], 0.05)
    spectrum = result.details.spectrum
    true = jonswap(spectrum.omega) / np.trapezoid(jonswap(spectrum.omega), spectrum.omega)
    lively = true > 0.05 * true.max()
    ratio = true[lively] / spectrum.density[lively]
    assert np.mean((spectrum.factors[0] < ratio) & (ratio < spectrum.factors[1])) > 0.85
    assert spectrum.m0 == pytest.approx(result.variance.value, rel=1e-4)
    assert spectrum.peak_period == pytest.approx(PEAK_PERIOD, rel=0.02)
    rice = 2 * np.pi / np.sqrt(np.trapezoid(true * spectrum.omega**2, spectrum.omega))
    assert result.zero_crossing_period == pytest.approx(rice, rel=0.02)


def test_noise_adds_no_oscillations():
    time = np.arange(10_000) / 100
    result = ensemble_statistics([np.cos(np.pi * time) + noise(np.random.default_rng(0), 10_000, 0.1)], 0.01)
    assert result.oscillations == 50


def test_testing_as_planned_reaches_the_precision():
    random = np.random.default_rng(7)
    records = [record(random, "waves", 100, 5) for _ in range(4)]
    plan = ensemble_statistics(records, 0.2, precision=0.02).details.plan
    assert plan.more_runs == math.ceil(plan.more_time / 160)
    std = ensemble_statistics(records + [record(random, "waves", 100, 5) for _ in range(plan.more_runs)], 0.2).std
    assert std.half_width / std.value == pytest.approx(0.02, rel=0.15)


def test_comparison_against_the_textbook_for_independent_samples():
    random = np.random.default_rng(8)
    a, b = random.normal(1, 3, 40_000), random.normal(0.5, 2, 20_000)
    comparison = compare_ensembles(ensemble_statistics([a], 1), ensemble_statistics([b], 1))
    welch = scipy.stats.ttest_ind(a, b, equal_var=False).confidence_interval()
    assert comparison.mean_difference.value == pytest.approx(a.mean() - b.mean())
    assert comparison.mean_difference.half_width == pytest.approx((welch.high - welch.low) / 2, rel=0.1)
    assert comparison.std_ratio.high / comparison.std_ratio.value - 1 == pytest.approx(
        math.sqrt(scipy.stats.f.ppf(0.975, 39_999, 19_999)) - 1, rel=0.05
    )
    assert comparison.verdict == "differ in mean and std"


@pytest.mark.parametrize(
    "records", [[[1.0]], [[1, 2]], [[1, 2, 4]], [[1], [2], [4], []], [[1, np.inf, 3, np.nan, 2, 7]]]
)
@pytest.mark.parametrize("method", ["auto", "sqrt-n", "between-records"])
def test_the_shortest_records_give_a_warning(records, method):
    assert ensemble_statistics(records, 1, method).to_dict()["warnings"]


@pytest.mark.parametrize(("records", "dt"), [([], 1), (np.zeros(9), 1), ([[1, 2]], 0), ([["a"]], 1)])
def test_wrong_arguments(records, dt):
    with pytest.raises(BasinlabError):
        ensemble_statistics(records, dt)
