"""Writes the simulated examples: `python -m resources.make_examples`. Seeded, so the files come out the same."""

from pathlib import Path

import numpy as np

from analysis.hull.shape import wigley
from analysis.report.excel.template import write_template
from resources import FOLDER, simulated_programme, simulated_raos
from resources.simulated_decay import Floats, Hull, noise, raw_run
from resources.simulated_sea import Sea, oscillator

HULL = Hull(period=1.6, delta=0.04, beta=0.35, k3=-0.6)
HEELS = (6, 9, 12, 15)  # deg
KNOCKED = 12  # this run gets a knock on the sensor, for Cook's distance to find


def write_record(path: Path, remarks: list[str], columns: dict[str, tuple[Floats, int]]) -> None:
    """`columns` gives each heading its values and their decimal places."""
    path.parent.mkdir(parents=True, exist_ok=True)
    header = "".join(f"# {remark}\n" for remark in remarks) + ",".join(columns)
    table = np.column_stack([np.round(values, places) + 0.0 for values, places in columns.values()])
    with path.open("w", encoding="utf-8", newline="\n") as stream:
        np.savetxt(stream, table, [f"%.{places}f" for _, places in columns.values()], ",", header=header, comments="")


def write_decays(folder: Path) -> None:
    for heel in HEELS:
        random = np.random.default_rng(heel)
        time, roll = raw_run(HULL, random, heel, duration=28, rate=50)
        heave = 2e-5 * roll**2 + noise(random, len(time), 2e-4)
        roll = roll + 0.3 + 0.004 * time + noise(random, len(time), 0.02)
        if heel == KNOCKED:
            roll += 0.35 * np.exp(-(((time - 16.65) / 0.15) ** 2))
        knock = "; knocked at 16.65 s" if heel == KNOCKED else ""
        remarks = [
            "Simulated roll decay, not a measurement.",
            f"Period {HULL.period} s; delta {HULL.delta} 1/s; beta {HULL.beta} 1/rad; k3 {HULL.k3} 1/rad^2.",
            f"Released from {heel} deg at 7 s; offset, drift and noise added{knock}.",
        ]
        columns = {"Time [s]": (time, 2), "Roll [deg]": (roll, 3), "Heave [m]": (heave, 5)}
        write_record(folder / f"simulated_roll_{heel:02d}deg.csv", remarks, columns)


def write_runs_in_waves(folder: Path, durations: tuple[int, ...], damping: float, ramped: int | None) -> None:
    """Run number `ramped` begins in calm water."""
    for number, duration in enumerate(durations, 1):
        random = np.random.default_rng([number, duration])
        sea = Sea.draw(random, duration, 10)
        time = np.arange(sea.samples) / 10
        height = 0.02 * (np.clip((time - 18) / 6, 0, 1) if number == ramped else 1)
        slope = np.degrees(sea.omega**2 / 9.81)
        columns = {
            "Time [s]": (time, 1),
            "Wave [m]": (height * sea.response() + noise(random, len(time), 2e-4), 4),
            "Heave [m]": (height * sea.response(oscillator(sea.omega, 0.3, 5.5)) + noise(random, len(time), 1e-4), 4),
            "Roll [deg]": (
                0.4
                + height * sea.response(0.5 * slope * oscillator(sea.omega, damping))
                + noise(random, len(time), 0.02),
                2,
            ),
        }
        remarks = [f"Simulated run in JONSWAP beam waves, not a measurement. Roll damping {damping} of critical."]
        write_record(folder / f"simulated_{folder.name.split()[-1].lower()}_{number}.csv", remarks, columns)


def write_benchmark(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    lines = [
        "# Simulated example: a made-up hull, codes and test, not a measurement.",
        simulated_raos.HEADER,
        *simulated_raos.rows(),
    ]
    (folder / "simulated_benchmark.csv").write_text("\n".join(lines) + "\n", "utf-8", newline="\n")


def write_programme(folder: Path) -> None:
    log = ["file,kind,loading,speed [m/s],heading [deg],period [s],height [m],volume [m3],gm [m],remark"]
    for number, run in enumerate(simulated_programme.example_runs(), 1):
        name, loading = f"run_{number:03d}.csv", simulated_programme.LOADINGS.get(run.loading)
        columns = {
            heading: (values, 2 if heading == "Time [s]" else 3 if "[m]" not in heading else 5)
            for heading, values in run.columns.items()
        }
        write_record(folder / name, ["Simulated run, not a measurement."], columns)
        cells = (
            name,
            run.kind,
            run.loading,
            run.speed,
            run.heading,
            run.period,
            run.height,
            loading and loading.volume,
            loading and loading.gm,
            run.remark,
        )
        log.append(",".join("" if cell is None else str(cell) for cell in cells))
    title = "# Simulated test log. Scale 1:40; length 3 m; beam 0.3 m."
    (folder / "test_log.csv").write_text("\n".join([title, *log, ""]), "utf-8", newline="\n")


def write_hulls(folder: Path) -> None:
    points = [
        (each.x, y, z - 0.1875)
        for each in wigley().as_written.sections
        for y, z in zip(
            each.y[::2].tolist() + each.y[-1:].tolist(), each.z[::2].tolist() + each.z[-1:].tolist(), strict=True
        )
    ]
    columns = {f"{axis} [m]": (values, 6) for axis, values in zip("xyz", np.array(points).T, strict=True)}
    remark = "Wigley III, from its formula. z is from the waterline."
    write_record(folder / "wigley_iii.csv", [remark], columns)
    write_record(folder / "wigley_iii_twin.csv", [remark, "A catamaran. Spacing: 0.9 m"], columns)


def write_examples(folder: Path) -> None:
    write_hulls(folder / "hulls")
    write_programme(folder / "programme")
    write_decays(folder / "decay")
    write_runs_in_waves(folder / "ensemble" / "Bare hull", (150, 110, 170, 130), 0.05, ramped=3)
    write_runs_in_waves(folder / "ensemble" / "Bilge keels", (160, 140, 120), 0.12, ramped=None)
    write_benchmark(folder / "benchmark")


if __name__ == "__main__":
    write_examples(FOLDER / "examples")
    write_template(FOLDER / "rao_template.xlsx")
