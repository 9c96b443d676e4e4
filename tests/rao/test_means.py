"""Mean values and normalisations, on simulated runs of a towed model whose added resistance is known."""

import numpy as np
import openpyxl
import pytest

GRAVITY, SPEED, OMEGA, AMPLITUDE = 9.80665, 1.2, 4.0, 0.03
K = OMEGA**2 / GRAVITY
MET = OMEGA + K * SPEED
RESISTANCE, ADDED = 12.0, 4000.0  # N in calm water, and N per m² of wave amplitude
TIME = np.arange(0, 50, 0.02)


@pytest.fixture
def towed(write_table):
    """The carriage stands for 4 s, and is at speed from 7 s. The force's sensor has its own `zero` in each run."""

    def towed(name, waves_from=None, zero=0.0, speed=SPEED, has_speed_channel=True, **others):
        random = np.random.default_rng(len(name))
        carriage = speed * np.clip((TIME - 4) / 3, 0, 1)
        envelope = AMPLITUDE * np.clip((TIME - (waves_from or 99)) / 3, 0, 1)
        wave = envelope * np.cos(MET * TIME)
        force = zero + RESISTANCE * (carriage / SPEED) ** 2 + ADDED * envelope**2 + 600 * wave
        columns = {
            "Time [s]": TIME,
            "Wave [m]": wave + random.normal(0, 1e-4, len(TIME)),
            "Pitch [deg]": 60 * wave + random.normal(0, 0.005, len(TIME)),
            "Tow force [N]": force + random.normal(0, 0.2, len(TIME)),
            "Acc bow [g]": 8 * wave + random.normal(0, 1e-3, len(TIME)),
            "Rel wave bow [mm]": 2000 * wave + random.normal(0, 0.1, len(TIME)),
            "Wavemaker force [N]": 5000 * envelope * np.cos(OMEGA * TIME) + random.normal(0, 1, len(TIME)),
            "Frame": np.arange(len(TIME)),
        }
        if has_speed_channel:
            columns["Speed [m/s]"] = carriage + random.normal(0, 0.002, len(TIME))
        return write_table(columns | others, f"{name} head seas.csv")

    return towed


def points_of(out):
    return {point["response"]: point for point in (out["raos"][0] if "raos" in out else out)["points"]}


def holds(estimate, truth):
    return estimate["low"] < truth < estimate["high"]


def test_every_channel_on_the_model_is_a_response_and_nothing_else(basinlab, towed):
    points = points_of(basinlab("campaign", towed("run", 8, Gain=np.ones(len(TIME))), "--json")[1])
    raos = {name: (point["amplitude"]["value"], point["unit"]) for name, point in points.items()}
    assert raos == {
        "pitch": (pytest.approx(np.radians(60), rel=0.005), "rad/m"),
        "Tow force": (pytest.approx(600, rel=0.005), "N/m"),
        "Acc bow": (pytest.approx(8, rel=0.005), "g/m"),
        "Rel wave bow": (pytest.approx(2, rel=0.005), "m/m"),
    }


@pytest.mark.parametrize("command", ["campaign", "rao"])
def test_added_resistance_is_measured_from_the_calm_run_and_each_runs_own_zero(basinlab, towed, command):
    run, calm = towed("in waves", 8, zero=1.5), towed("calm", zero=-0.7)
    files = (run, calm) if command == "campaign" else (run, "--calm-record", calm)
    status, out, err = basinlab(command, *files, "--json")
    force = points_of(out)["Tow force"]
    assert (status, err, force["mean_unit"]) == (0, "", "N")
    assert force["mean"]["value"] == pytest.approx(ADDED * AMPLITUDE**2, abs=0.1)
    assert holds(force["mean_per_wave_squared"], ADDED)
    assert force["mean_per_wave_squared"]["high"] < 1.1 * ADDED


def test_a_run_that_meets_its_waves_late_is_its_own_calm_run(basinlab, towed):
    force = points_of(basinlab("campaign", towed("run", 22, zero=3), "--json")[1])["Tow force"]
    assert holds(force["mean_per_wave_squared"], ADDED)


def test_the_whole_resistance_is_never_given_as_the_added_one(basinlab, towed):
    slower = towed("calm", speed=0.8)
    assert points_of(basinlab("campaign", towed("run", 8), slower, "--json")[1])["Tow force"]["mean"] is None
    unsure = towed("other", 22, has_speed_channel=False)
    out = basinlab("rao", unsure, "--speed", SPEED, "--json")[1]
    assert points_of(out)["Tow force"]["mean_per_wave_squared"] is None


def test_each_normalisation_follows_its_definition(basinlab, towed):
    run, calm = towed("in waves", 8), towed("calm")

    def normalised(choice, *model):
        out = basinlab("campaign", run, calm, "--normalisation", choice, *model, "--json")[1]
        return {name: point["normalised"] for name, point in points_of(out).items()}

    assert set(normalised("amplitude").values()) == {None}
    per_slope = normalised("slope")
    assert per_slope["pitch"]["amplitude"]["value"] == pytest.approx(np.radians(60) / K, rel=0.005)
    assert (per_slope["pitch"]["unit"], per_slope["Tow force"]["unit"]) == ("per kz", "N/m")
    plain, weight = normalised("non-dimensional", "--length", 3, "--beam", 0.4), 1000 * GRAVITY
    assert plain["Tow force"]["amplitude"]["value"] == pytest.approx(600 / (weight * 0.4 * 3), rel=0.005)
    assert plain["Acc bow"]["amplitude"]["value"] == pytest.approx(8 * 3, rel=0.005)
    assert holds(plain["Tow force"]["mean_per_wave_squared"], ADDED / (weight * 0.4**2 / 3))
    assert "Give the model's length" in basinlab("rao", run, "--normalisation", "non-dimensional")[2]


def test_responses_are_picked_and_a_misspelt_one_is_named(basinlab, towed):
    _, out, err = basinlab("campaign", towed("run", 8), "--channel", "tow force", "--channel", "Pich", "--json")
    assert list(points_of(out)) == ["Tow force"]
    assert "No series in waves has Pich" in err


def test_the_report_gives_added_resistance_at_full_scale(basinlab, towed, tmp_path):
    files, report = (towed("in waves", 8), towed("calm")), tmp_path / "report.xlsx"
    out = basinlab("campaign", *files, "--scale", 25, "--full-scale", "--json", "--report", report)[1]
    for_ship = points_of(out)["Tow force"]["mean_per_wave_squared"]["value"] * 25 * 1.025
    sheet = next(sheet for sheet in openpyxl.load_workbook(report) if sheet.title.startswith("Regular"))
    assert pytest.approx(for_ship) in [cell for row in sheet.values for cell in row]


def test_channels_that_no_code_computes_raise_no_warning_in_the_benchmark(basinlab, towed, write):
    rows = (f"Code,pitch,180,{SPEED},{omega},60,deg/m" for omega in (3.5, 4.0, 4.5))
    code = write("\n".join(["source,response,heading,speed [m/s],omega [rad/s],amplitude,unit", *rows, ""]), "code.csv")
    scores = basinlab("campaign", towed("run", 8), code, "--json")[1]["benchmark"]
    assert (scores["rows"][0]["fime"], scores["warnings"]) == (pytest.approx(1, abs=0.01), [])
    assert any("no code has them: Tow force, Acc bow and Rel wave bow" in text for text in scores["assumptions"])


def test_a_long_calm_stretch_at_speed_shows_that_a_sensors_zero_has_moved(basinlab, towed):
    files = towed("in waves", 25, zero=2), towed("calm")
    for path in files:  # both records begin at speed, so neither shows its zero
        heading, *rows = path.read_text().splitlines()
        path.write_text("\n".join([heading, *rows[400:], ""]))
    assert holds(points_of(basinlab("campaign", *files, "--json")[1])["Tow force"]["mean_per_wave_squared"], ADDED)


def test_a_carriage_that_waits_in_the_waves_is_analysed_at_its_speed(basinlab, write_table):
    carriage = SPEED * np.clip((TIME - 28) / 3, 0, 1)
    wave = AMPLITUDE * np.cos(np.cumsum(OMEGA + K * carriage) * 0.02)
    columns = {"Time [s]": TIME, "Wave [m]": wave, "Heave [m]": (0.5 + 0.25 * carriage) * wave, "Speed [m/s]": carriage}
    out = basinlab("campaign", write_table(columns, "head seas.csv"), "--json")[1]
    heave = points_of(out)["heave"]
    assert (out["programme"][0]["speed"], heave["window"][0] > 31) == (SPEED, True)
    assert (heave["omega"], heave["amplitude"]["value"]) == pytest.approx((OMEGA, 0.8), rel=0.001)
