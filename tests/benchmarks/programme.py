"""A whole programme, from files to results: python -m tests.benchmarks.programme [--quick]"""

import os
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from analysis.project.evaluation.running import analyse_project, each_done, workers_for
from analysis.project.loading import load_summarised
from analysis.project.model import Project
from resources import simulated_programme as simulated
from resources.make_examples import write_record
from tests.benchmarks.measure import best_time, peak_memory, report

RUNS, SECONDS, RATE, CHANNELS = 200, 60, 100, 12


def write_programme(folder):
    """80 decays, 80 runs in regular waves and 40 in irregular ones, with their log."""
    folder.mkdir()
    log = ["file,loading,speed,heading"]
    for number in range(RUNS):
        random, group = np.random.default_rng(number), number // 10
        speed, heading = (0, simulated.SPEED)[group % 2], (90, 120, 150, 180)[group // 2 % 4]
        if group < 8:
            run = simulated.decay(
                random, ("Design", "Ballast")[group // 4], 0.3 * (group % 4), 6 + number % 10, SECONDS - 7, RATE
            )
        elif group < 16:
            run = simulated.regular(random, 1.1 + 0.12 * (number % 10), speed, heading, SECONDS, RATE)
        else:
            run = simulated.irregular(random, 0.06, (90, 120, 150, 180)[group % 4], SECONDS, RATE)
        columns, heave = dict(run.columns), run.columns["Heave [m]"]
        for extra in range(CHANNELS + 1 - len(columns)):
            columns[f"Load {extra} [N]"] = 300 * np.roll(heave, 7 * extra) + random.normal(0, 0.05, len(heave))
        write_record(
            folder / f"{number:04d}.csv", ["Simulated"], {name: (values, 5) for name, values in columns.items()}
        )
        log.append(f"{number:04d}.csv,{run.loading},{run.speed},{run.heading or ''}")
    (folder / "log.csv").write_text("\n".join(log) + "\n")


def tenfold(folder, larger):
    """Ten times the runs, in ten times the loadings."""
    larger.mkdir()
    header, *rows = (folder / "log.csv").read_text().splitlines()
    log = [header]
    for copy in range(10):
        for name, loading, *rest in (row.split(",") for row in rows):
            os.link(folder / name, larger / f"{copy}{name}")
            log.append(",".join([f"{copy}{name}", f"{loading} {copy}", *rest]))
    (larger / "log.csv").write_text("\n".join(log) + "\n")


def campaign(folder, *more):
    command = [sys.executable, "main.py", "campaign", folder, "--jobs", "2", *more]
    assert subprocess.run(command, capture_output=True, check=False).stdout


def results_of(folder):
    with workers_for(RUNS, 2) as pool:
        items = each_done((partial(load_summarised, path) for path in sorted(folder.iterdir())), pool)
        return analyse_project(Project().all_opened(item for own in items for item in own), pool=pool)


def main():
    with tempfile.TemporaryDirectory() as temporary:
        write_programme(folder := Path(temporary, "programme"))
        bare = best_time(lambda: [pd.read_csv(path, comment="#").size for path in folder.glob("0*.csv")], 3)
        ours = best_time(partial(campaign, folder), 2)
        report("Programme of 200 runs on two cores, over pandas.read_csv on one", ours / bare, "≤ 10, aiming at 5")
        memory = peak_memory(partial(results_of, folder)) / (8 * RUNS * SECONDS * RATE * (CHANNELS + 1))
        report("Its peak memory in the main process, over the data", memory, "≤ 3")
        if "--quick" not in sys.argv:
            tenfold(folder, larger := Path(temporary, "larger"))
            report("Programme of 2,000 runs, over 200", best_time(partial(campaign, larger), 1) / ours, "≤ 12")


if __name__ == "__main__":
    main()
