"""Runs and their calibrations in a simulated flume, where one frequency is run at two heights."""

from dataclasses import replace

import numpy as np
import pytest

from analysis.rao.measured.from_runs import raos_from_runs
from analysis.rao.measured.runs import RaoSettings, RunSettings
from tests.validation.flume import REPEATS_WITHIN, Wave

LOW, HIGH, NEXT = Wave(7.0, 0.012), Wave(7.0, 0.02), Wave(7.14, 0.012)
CLOSE = 4 * REPEATS_WITHIN  # the run's wave and the calibrations' each scatter by that much


@pytest.fixture(scope="module")
def calibrations():
    random = np.random.default_rng(0)
    waves = {"low a": LOW, "low b": LOW, "high": HIGH, "next": NEXT}
    return [wave.run(random, name, has_model=False) for name, wave in waves.items()]


def run_in(wave, **how):
    return wave.run(np.random.default_rng(1), "run", **how)


def without(record, *names):
    return replace(record, channels=tuple(each for each in record.channels if each.name not in names))


def analysed(run, calibrations, *settings, **more):
    return raos_from_runs([run], calibrations, RaoSettings(wave="WP2", runs=settings, **more), None)


@pytest.mark.parametrize(("wave", "names"), [(LOW, {"low a", "low b"}), (HIGH, {"high"}), (NEXT, {"next"})])
@pytest.mark.parametrize("lacking", [(), ("Wavemaker",), ("WP1", "WP2")])
def test_the_wavemaker_or_the_probes_alone_find_the_right_wave(calibrations, wave, names, lacking):
    found = analysed(without(run_in(wave), *lacking), calibrations)
    assert (set(found.points[0].calibrations), found.warnings) == (names, [])
    assert found.points[0].omega == pytest.approx(wave.omega, rel=1e-3)
    assert found.points[0].amplitude.value == pytest.approx(abs(wave.heave), rel=CLOSE)


def test_the_nominal_height_decides_where_nothing_else_can(calibrations):
    run = without(run_in(HIGH), "Wavemaker", "WP1", "WP2")
    assert "nothing tells which height" in str(analysed(run, calibrations).problems[0])
    assert analysed(run, calibrations, RunSettings("run", height=0.04)).points[0].calibrations == ("high",)


def test_a_wavemaker_whose_gain_has_changed_is_overruled_by_the_probes(calibrations):
    found = analysed(run_in(HIGH, gain=0.8), calibrations)
    assert (found.points[0].calibrations, found.warnings) == (("high",), [])
    assert "gain seems to have changed" in found.waves["run"].reason


def test_a_stroke_and_probes_that_point_to_different_waves_are_warned_of(calibrations):
    found = analysed(run_in(HIGH, gain=0.6), calibrations)
    assert found.waves["run"].is_doubtful
    assert "its probes fit high, which is used" in found.warnings[0]


def test_a_calibration_of_another_height_is_never_taken_as_it_is(calibrations):
    found = analysed(run_in(LOW), [calibrations[2]])
    assert found.points[0].amplitude.value == pytest.approx(abs(LOW.heave), rel=CLOSE)
    assert found.points[0].phase is None
    assert "no calibration has its wave's height, which is 60% of that in high" in found.warnings[0]


def test_the_next_wave_of_the_series_is_doubted_and_does_not_set_the_frequency(calibrations):
    found = analysed(run_in(NEXT), calibrations[:3])
    assert found.points[0].omega == pytest.approx(NEXT.omega, rel=1e-4)
    assert "2.0% from that of low" in found.warnings[0]


def test_repeated_calibrations_are_averaged_and_their_scatter_counts(calibrations):
    first = calibrations[0]
    larger = replace(first, name="larger", channels=tuple(replace(c, values=1.04 * c.values) for c in first.channels))
    alone, both = (analysed(run_in(LOW), own).points[0] for own in ([first], [first, larger]))
    assert both.wave_amplitude == pytest.approx(1.02 * alone.wave_amplitude, rel=1e-6)
    assert both.amplitude.half_width > 0.04 * both.amplitude.value > alone.amplitude.half_width


def test_the_user_overrules_the_pairing(calibrations):
    def paired_with(*names):
        return analysed(run_in(LOW), calibrations, RunSettings("run", calibrations=names))

    assert paired_with("high").points[0].wave_amplitude == pytest.approx(0.02, rel=CLOSE)
    assert paired_with().points[0].calibrations == ()
    found = paired_with("gone")
    assert "you paired it with gone" in found.warnings[0]
    assert set(found.points[0].calibrations) == {"low a", "low b"}


def test_the_wavemaker_carries_the_phase_of_the_undisturbed_wave(calibrations):
    phase = analysed(run_in(LOW), calibrations).points[0].phase
    assert phase.value == pytest.approx(np.angle(LOW.heave, deg=True), abs=3)
    assert analysed(without(run_in(LOW), "Wavemaker"), calibrations).points[0].phase is None


@pytest.mark.parametrize("camera", [-0.015, 0.015])
def test_a_camera_with_its_own_clock_loses_its_phase_but_not_its_amplitude(calibrations, camera):
    heave, force = analysed(run_in(LOW, camera=camera), calibrations).points
    assert (heave.omega, heave.phase, set(heave.calibrations)) == (pytest.approx(7), None, {"low a", "low b"})
    assert heave.amplitude.value == pytest.approx(abs(LOW.heave), rel=CLOSE)
    assert force.phase is not None


def test_the_window_does_not_depend_on_the_responses_picked(calibrations):
    every, picked = (analysed(run_in(LOW), calibrations, channels=names) for names in ((), ("Fy",)))
    assert [point.response for point in every.points] == ["heave", "Fy"]
    assert [(point.response, point.amplitude) for point in picked.points] == [("Fy", every.points[1].amplitude)]


def with_channel(record, old, **changes):
    return replace(record, channels=tuple(replace(c, **changes) if c.name == old else c for c in record.channels))


def test_a_wavemaker_that_later_absorbs_is_known_by_its_first_stroke(calibrations):
    run = run_in(LOW)
    stroke = run.channel("Wavemaker")
    absorbing = with_channel(run, "Wavemaker", values=stroke.values * np.interp(stroke.time, [26, 28], [1, 1.4]))
    found = analysed(absorbing, calibrations)
    assert (set(found.points[0].calibrations), found.warnings) == ({"low a", "low b"}, [])


def test_an_actuator_is_the_wavemaker_only_if_it_moves_ahead_of_the_waves():
    driving, driven = (with_channel(run_in(LOW), name, name="Actuator position") for name in ("Wavemaker", "Heave"))
    assert [point.response for point in analysed(driving, []).points] == ["heave", "Fy"]
    assert [point.response for point in analysed(without(driven, "Wavemaker"), []).points] == [
        "Actuator position",
        "Fy",
    ]
