"""How the real flume's runs are paired when evidence is taken away: python -m tests.validation.pairing_study

It needs BASINLAB_REFERENCE_DATA. In the flume's names, the three digits after the first give the wave, so they tell
whether a pairing is right. The analysis never reads them.
"""

import os
from collections import Counter
from dataclasses import replace
from pathlib import Path

from analysis.rao.measured.from_runs import raos_from_runs
from analysis.rao.measured.runs import RaoSettings
from analysis.readers import read_records

WAVEMAKER, OTHER_PROBES = "WM_Position", ("WP_1", "WP_2", "WP_3", "WP_6")
VERDICTS = ("right", "right, but doubted", "other wave, doubted", "other wave, silently", "refused")


def is_calibration(record):
    return record.name.startswith("1")


def without(*names):
    def changed(records):
        return [replace(each, channels=tuple(c for c in each.channels if c.name not in names)) for each in records]

    return changed


def with_gain(gain):
    def scaled(channel):
        return replace(channel, values=gain * channel.values) if channel.name == WAVEMAKER else channel

    def changed(records):
        return [
            each if is_calibration(each) else replace(each, channels=tuple(map(scaled, each.channels)))
            for each in records
        ]

    return changed


def lacking_calibrations(records):
    """Those of one height at a frequency that has two, and those of a wave whose neighbour is 2 % away."""
    return [each for each in records if not each.name.startswith(("1101", "1041"))]


CASES = {
    "Everything": without(),
    "Only the probe beside the model": without(*OTHER_PROBES),
    "The wavemaker's gain 20 % lower in the runs": with_gain(0.8),
    "Its gain 60 % higher, like the other height's stroke": with_gain(1.6),
    "No calibration of two of the waves": lacking_calibrations,
    "No wavemaker signal": without(WAVEMAKER),
    "No wavemaker signal, and only that probe": without(WAVEMAKER, *OTHER_PROBES),
}


def usable_records(reference):
    paths = sorted((reference / "campaigns" / "flume").glob("*/*"))
    return [read_records(path)[0] for path in paths if path.stem != "3102_4"]  # its motions are dead


def verdicts(records):
    """Count the runs by how they are paired."""
    runs = [each for each in records if not is_calibration(each)]
    found = raos_from_runs(runs, list(filter(is_calibration, records)), RaoSettings(wave="WP_4"), None)
    counts = Counter()
    for run in runs:
        wave = found.waves.get(run.name)
        if wave is None:
            counts["refused"] += 1
        elif all(name[1:4] == run.name[1:4] for name in wave.calibrations):
            counts["right, but doubted" if wave.is_doubtful else "right"] += 1
        else:
            counts["other wave, doubted" if wave.is_doubtful else "other wave, silently"] += 1
    return counts


if __name__ == "__main__":
    records = usable_records(Path(os.environ["BASINLAB_REFERENCE_DATA"]))
    print(f"| Evidence | {' | '.join(each.capitalize() for each in VERDICTS)} |\n|---|---|---|---|---|---|")
    for name, change in CASES.items():
        counts = verdicts(change(records))
        print(f"| {name} | {' | '.join(str(counts[each]) for each in VERDICTS)} |", flush=True)
