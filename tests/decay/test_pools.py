"""A pool is positive, lies among its runs, and uses the figures that they show."""

from dataclasses import replace

import numpy as np
import pytest

from analysis.core import Channel, Particulars, Record
from analysis.decay import DecaySettings, analyse_record, pool
from analysis.decay.circumstances import is_simulation
from analysis.report.decay.damping_figures import damping_figure
from tests.validation.tank_study import BASE, record_of


def run(name, factor=1.0, heel=10.0, end=None):
    tank = replace(BASE, delta=factor * BASE.delta, beta=factor * BASE.beta)
    record = Record(name, (Channel("Roll", "deg", *record_of(tank, np.random.default_rng(0), heel)),))
    return analyse_record(record, DecaySettings(end=end), Particulars(volume=0.5, gm=0.05))


def test_two_runs_that_differ_give_their_geometric_mean_and_positive_bounds():
    together = pool([run("low", 0.85), run("high", 1 / 0.85)], DecaySettings())
    (damping,) = together.damping_at
    assert damping.ratio.value == pytest.approx(BASE.ratio(5), rel=0.003)
    assert 0 < damping.ratio.low < 0.85 * BASE.ratio(5)  # Student's interval of the plain mean reaches below zero
    assert damping.b44.low / damping.b44.value == pytest.approx(damping.ratio.low / damping.ratio.value, rel=0.01)
    assert together.law.ratio(5).value == pytest.approx(damping.ratio.value, rel=0.01)


def test_only_the_runs_that_reached_an_amplitude_count_there():
    large, small = run("large", 1.05, heel=15), run("small", heel=6)
    (damping,) = pool([large, small], DecaySettings(at=(12.0,))).damping_at
    assert damping.ratio.value == pytest.approx(1.05 * BASE.ratio(12), rel=0.003)
    assert damping.ratio.holds(BASE.ratio(12))  # it has the scatter that the two show where both were


def test_no_band_is_drawn_where_no_run_has_been():
    large, small = run("large", heel=15, end=16), run("small", heel=4)
    together = pool([large, small], DecaySettings(at=(6.0,)))
    drawn = np.concatenate([series.x for series in damping_figure(together).series if series.style == "band"])
    assert together.damping_at[0].extrapolated
    assert drawn.min() < 2 < 14 < drawn.max()
    assert not ((drawn > 4.1) & (drawn < 0.98 * large.amplitude_range[0])).any()


def test_a_named_damping_model_is_the_pools_too():
    runs = [run("a"), run("b", 1.02)]
    assert pool(runs, DecaySettings(damping="linear")).law.model == "linear"
    equation = pool(runs, DecaySettings(damping="quadratic")).to_dict()["equation"]
    assert [equation["delta"]["value"], equation["beta"]["value"]] == pytest.approx([0.02525, 0.2525], rel=0.01)


def test_a_run_disagrees_by_the_figures_that_are_listed():
    runs = [run("a", 0.99), run("b"), run("c", 1.01), run("odd", 1.3)]
    (warning,) = pool(runs, DecaySettings()).warnings
    odd, usual = runs[3].damping_at[0].ratio.value, runs[1].damping_at[0].ratio.value
    assert f"odd disagrees with the rest: its damping is 1.30 times theirs ({odd:.3g} against {usual:.3g}" in warning


@pytest.mark.parametrize(
    ("path", "expected"),
    [
        ("05D_RANS1.txt", True),
        ("05D_LPF0.txt", True),
        ("sphere/Numerical results/05D_code7.txt", True),
        (r"C:\sphere\Simulations\drop.txt", True),
        ("sphere/Numerical results/05D_Measured1.txt", False),
        ("sphere/Experimental results/drop.txt", False),
        ("CFD and tank/drop.txt", False),
        ("roll_LPF_5Hz.txt", False),
        ("roll_LPF20.txt", False),
    ],
)
def test_a_simulation_is_known_by_its_name_or_its_folder(path, expected):
    record = Record(path.replace("\\", "/").rpartition("/")[2], (), path=path)
    assert is_simulation(record, "x3", "auto") is expected
