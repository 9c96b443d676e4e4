from dataclasses import replace

import numpy as np
import pytest
import waveresponse

from analysis.core.curve import Curve
from analysis.core.particulars import Particulars
from analysis.ensemble import ensemble_statistics
from analysis.seakeeping.seas.sea_states import SeaSettings, WaveSpectrum, at_point, response
from analysis.seakeeping.seas.seaways import sea_states
from resources import example_files
from resources.simulated_programme import transfer
from resources.simulated_sea import PEAK_PERIOD, Sea, oscillator

OMEGA, HEADINGS = np.linspace(1.5, 13, 300), np.arange(0, 360, 10)
SEA = WaveSpectrum.standard(0.1, PEAK_PERIOD, 3.3)


def curve(values, heading=90, name="heave", omega=OMEGA):
    return Curve(
        source="A",
        response=name,
        abscissa="omega",
        x=omega,
        amplitude=np.abs(values),
        phase=np.angle(values, deg=True),
        heading=heading,
        speed=0.0,
        unit="m/m",
    )


def test_a_long_time_simulation():
    sea = Sea.draw(np.random.default_rng(0), 30_000, 10)
    simulated = ensemble_statistics([0.025 * sea.response(oscillator(sea.omega, 0.08))], 0.1)
    found = response(curve(oscillator(OMEGA, 0.08)), (), SEA, SeaSettings(exposure=30_000))
    assert simulated.std.holds(found.std.value)
    assert simulated.most_probable_maximum.holds(found.maximum.value)
    assert found.period == pytest.approx(simulated.zero_crossing_period, rel=0.01)


def test_a_spread_sea_against_waveresponse():
    values = np.column_stack([transfer(OMEGA, 0, heading)["Pitch [deg]"] for heading in HEADINGS])
    curves = [curve(own, heading) for own, heading in zip(values.T, HEADINGS, strict=True)]
    ours = response(curves[15], curves[:19], SEA, SeaSettings(spreading=2))
    density = waveresponse.JONSWAP(OMEGA, freq_hz=False)(0.1, PEAK_PERIOD, gamma=3.3)[1]
    spread = waveresponse.CosineHalfSpreading(s=1, degrees=True)
    axes = {"freq_hz": False, "degrees": True}
    theirs = waveresponse.WaveSpectrum.from_spectrum1d(OMEGA, HEADINGS, density, spread, 150, **axes)
    assert ours.std.value == pytest.approx(
        waveresponse.calculate_response(waveresponse.RAO(OMEGA, HEADINGS, values, **axes), theirs, 0).std(), rel=0.01
    )


def test_a_sharp_peak_is_resolved_and_a_band_carried():
    coarse = np.arange(1.5, 13, 0.2)
    fine, rough = (
        response(curve(oscillator(x, 0.025), omega=x), (), SEA, SeaSettings())
        for x in (np.linspace(1.5, 13, 4000), coarse)
    )
    assert rough.std.value == pytest.approx(fine.std.value, rel=0.02)
    banded = response(
        replace(rough.curve, uncertainty=0.1 * rough.curve.amplitude, measured=True), (), SEA, SeaSettings()
    ).std
    assert (banded.low, banded.high) == pytest.approx((0.9 * banded.value, 1.1 * banded.value))


def test_the_motion_of_a_point_takes_the_phases():
    ones = np.ones(len(OMEGA))
    assert at_point([curve(ones), curve(0.5j * ones, name="pitch")], 2).amplitude == pytest.approx(2**0.5)


def test_a_code_beside_the_irregular_runs_and_its_lack_of_cover(basinlab, write):
    omega = np.linspace(2.5, 9, 200)
    rows = [
        f"{source},roll,135,0,{w},{h},deg/m"
        for source, top in (("True", 9), ("Short", 4))
        for w, h in zip(omega, np.abs(transfer(omega, 0, 135)["Roll [deg]"]), strict=True)
        if w <= top
    ]
    code = write(
        "source,response,heading,speed [m/s],omega [rad/s],amplitude,unit\n" + "\n".join(rows) + "\n", "code.csv"
    )
    out = basinlab("campaign", *example_files("programme")[-4:], code, "--json")[1]["sea_states"]
    true = out["comparisons"][0]
    assert true["std"]["value"] == pytest.approx(true["measured"]["value"], rel=0.04)
    assert [text.partition(",")[0] for text in out["warnings"]] == ["Short"]
    assert len(basinlab("sea", code, "--hs", 0.06, "--tp", 1.6, "--json")[1]["responses"]) == 2


@pytest.mark.parametrize(("points", "is_told"), [(12, True), (120, False)])
def test_a_grid_too_coarse_for_a_resonance_is_told(points, is_told):
    omega = np.linspace(1.5, 13, points)
    rao = curve(oscillator(omega, 0.05), omega=omega)
    found = sea_states([rao], SeaSettings(hs=0.1, tp=PEAK_PERIOD), (), Particulars())
    assert any("too far apart" in text for text in found.warnings) == is_told
