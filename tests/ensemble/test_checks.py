import numpy as np
import pytest
import scipy

from analysis.ensemble import ensemble_statistics
from tests.validation.ensemble_study import record

TIME = np.arange(3200) / 20


def runs(count=4, process="waves", seed=0):
    random = np.random.default_rng(seed)
    return [record(random, process, 100, 20) for _ in range(count)]


def told(records):
    return " ".join(ensemble_statistics(records, 0.05).warnings)


@pytest.mark.parametrize("process", ["waves", "roll, 8 %", "skewed"])
def test_sound_runs_rarely_raise_a_warning(process):
    assert sum(bool(told(runs(4, process, seed))) for seed in range(30)) <= 2


def test_too_few_oscillations():
    assert "Too few oscillations" in told([runs(1)[0][:500]])


def test_drift():
    a, *rest = runs()
    assert "record 1 drifts by 1.5" in told([a + 1.5 * (TIME / 160 - 0.5), *rest])


@pytest.mark.parametrize(("change", "word"), [(lambda x: 2 * x, "standard deviation"), (lambda x: x + 0.5, "mean")])
def test_a_run_that_disagrees(change, word):
    a, b, c, d = runs()
    warnings = [
        warning for warning in ensemble_statistics([a, b, change(c), d], 0.05).warnings if "disagrees" in warning
    ]
    assert len(warnings) == 1
    assert warnings[0].startswith(f"record 3 disagrees with the rest: its {word}")


def test_runs_with_their_own_zeros_get_the_interval_of_their_scatter():
    offsets = np.array([0.1, -0.2, 0.05, 0.15])
    result = ensemble_statistics([each + offset for each, offset in zip(runs(), offsets, strict=True)], 0.05)
    assert result.mean.half_width == pytest.approx(3.182 * offsets.std(ddof=1) / 2, rel=0.05)


@pytest.mark.parametrize("count", [3, 40])
def test_duplicated_and_shifted_runs(count):
    records = runs(count)
    assert f"record 2 and record {count + 1} are duplicates" in told([*records, records[1]])
    echo = records[0][600:] + 0.4 * runs(1, seed=9)[0][600:]
    assert f"record 1 and record {count + 1} are strongly correlated (r = 0.9" in told([*records, echo])


@pytest.mark.parametrize(
    ("spoil", "start", "end"),
    [
        (lambda x: x * np.clip((TIME - 20) / 5, 0.01, 1), (21, 32), None),
        (lambda x: x + 12 * np.exp(-TIME / 4) * np.cos(4 * TIME), (5, 20), None),
        (lambda x: x + 40 * np.clip((TIME - 130) / 3, 0, 1), None, (120, 130.5)),
        (lambda x: x * np.clip((TIME - 20) / 5, 0.01, 1) * np.clip((140 - TIME) / 5, 0.01, 1), (21, 32), (128, 139)),
    ],
    ids=["calm start", "start-up swing", "capsize", "both ends calm"],
)
def test_a_window_is_suggested_for_a_transient(spoil, start, end):
    a, b = runs(2)
    result = ensemble_statistics([spoil(a), b], 0.05)
    for found, expected in zip(result.runs[0].suggested, (start, end), strict=True):
        assert found is None if expected is None else expected[0] < found < expected[1]
    assert result.runs[1].suggested == (None, None)


def test_spikes_are_reported_and_can_be_removed(basinlab, write_table):
    time = np.arange(4000) / 20
    roll = np.sin(time) + np.sin(1.37 * time)
    path = write_table({"Time [s]": time, "Roll [deg]": np.where(np.arange(4000) % 1500 == 100, 60, roll)})
    assert "--despike" in basinlab("ensemble", path)[2]
    (channel,) = basinlab("ensemble", path, "--despike", "--json")[1]["channels"]
    assert channel["std"]["value"] == pytest.approx(roll.std(), rel=0.002)


def test_a_heading_that_crosses_north_is_unwrapped(basinlab, write_table):
    time = np.arange(4000) / 20
    yaw = np.sin(time) + np.sin(1.37 * time)
    (channel,) = basinlab("ensemble", write_table({"Time [s]": time, "Yaw [deg]": yaw % 360}), "--json")[1]["channels"]
    assert channel["std"]["value"] == pytest.approx(yaw.std(), rel=0.002)


def test_hum_is_named_and_leaves_the_period_and_the_maximum():
    clean = [scipy.signal.resample_poly(each, 10, 1) for each in runs()]
    hum = 0.1 * np.std(clean) * np.sin(2 * np.pi * 50 * np.arange(len(clean[0])) / 200 + 1)
    without, result = (ensemble_statistics([each + size * hum for each in clean], 0.005) for size in (0, 1))
    assert not without.warnings
    assert "near 50 Hz" in " ".join(result.warnings)
    assert result.zero_crossing_period == pytest.approx(without.zero_crossing_period, rel=0.02)
    assert result.most_probable_maximum.value == pytest.approx(without.most_probable_maximum.value, rel=0.05)
