"""Writes the simulated examples: `python -m resources.make_examples`. Seeded, so the files come out the same."""

from pathlib import Path

import numpy as np

from resources import FOLDER
from resources.simulated_decay import Floats, Hull, noise, raw_run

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


def write_examples(folder: Path) -> None:
    write_decays(folder / "decay")


if __name__ == "__main__":
    write_examples(FOLDER / "examples")
