"""Whether changes that cannot matter leave the results of real records alone.

python -m tests.validation.invariance_study [SERIES ...] [CHANGE ...]

It needs BASINLAB_REFERENCE_DATA. Each series is changed as a whole, written to files, and analysed as a campaign.
A case is one record under one change. It holds if the record keeps its kind, and each of its results stays within a
third of its interval or 2 %, whichever is larger. Where a change throws samples away, the result has more noise of its
own, so the wider of the two intervals counts.
"""

import math
import os
import sys
import tempfile
import zlib
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from analysis.core.measured import measured_values
from analysis.core.roles import role_of
from analysis.decay import DecayResult
from analysis.project.evaluation.running import analyse_project, with_files
from analysis.project.model import Project, WaveSettings
from analysis.readers import ImportOptions, read_records
from tests.validation.invariance_changes import CHANGES, FROUDE_SCALE, THINNING, Trace, froude_scaled, unchanged

TOLERANCE = 0.02
# The power of the scale with which an RAO in each unit grows.
RAO_POWERS = {"m/m": 0, "rad/m": -1, "N/m": 2, "N m/m": 3, "m/s²/m": -1}


@dataclass(frozen=True)
class Series:
    """Real records that are analysed together. Damping is wanted `at` an amplitude, in deg or, if `is_length`, in m."""

    patterns: tuple[str, ...]
    at: float = 5.0
    is_length: bool = False
    wave: str | None = None


SERIES = {
    "tanker": Series(("campaigns/tanker/model_test_2*",)),
    "sphere": Series(("campaigns/sphere/*/*",), at=0.05, is_length=True),
    "flap_decays": Series(("campaigns/flap/freedecay/*",)),
    "swings": Series(("decay/rough/orre_swing*", "decay/fnpf*", "decay/hc_wecsim*")),
    "platform": Series(("decay/hc_NREL*",), at=1.5),
    "flap_waves": Series(("campaigns/flap/regularwaves/*",), wave="WP1"),
    "flume": Series(("campaigns/flume/*/*",), wave="WP_4"),
    "sea": Series(("records/wafo_sea.dat",)),
}


@dataclass
class Outcome:
    """A record's kind, its results by name at the original scale, and the time (s) at which its action begins."""

    kind: str
    results: dict = field(default_factory=dict)
    action: float | None = None


def traces_of(series, reference):
    """Each record with its folder's name, since folders tell conditions apart."""
    traces = []
    for path in sorted(path for pattern in series.patterns for path in reference.glob(pattern)):
        (record,) = read_records(path)
        channels = record.channels
        if len(channels) == 1 and not channels[0].label:  # the sea has no header
            channels = (replace(channels[0], name="Wave", unit="m"),)
        traces.append((path.parent.name, Trace(f"{path.stem}.csv", channels[0].time, channels)))
    return traces


def outcomes_of(series, traces, change, seed):
    """Analyse the changed records as one campaign, and return the outcome of each."""
    scale = FROUDE_SCALE if change is froude_scaled else 1.0
    with tempfile.TemporaryDirectory() as root:
        paths = []
        for folder, trace in traces:
            changed = change(trace, np.random.default_rng([seed, zlib.crc32(trace.name.encode())]))
            Path(root, folder).mkdir(exist_ok=True)
            changed.write(Path(root, folder))
            paths.append(Path(root, folder, changed.name).resolve())
        project, memo = with_files(Project(waves=WaveSettings(wave=series.wave)), paths, ImportOptions(), None)
    amplitude = series.at * scale if series.is_length else series.at
    project = project.with_decay_settings({run.key for run in project.runs}, at=(amplitude,))
    results = analyse_project(project, memo)
    runs = {run.data.raw.path: run for run in project.runs}
    return [_outcome(results, runs[str(path)], scale) if str(path) in runs else Outcome("unread") for path in paths]


def _outcome(results, run, scale):
    outcome = Outcome(results.programme.entries[run.key].facts.kind, action=_wavemaker_start(run.data.raw))
    for number, decay in enumerate(results.decays.get(run.key, ()), 1):
        if isinstance(decay, DecayResult):
            outcome.results[f"period {number}"] = decay.period.scaled(scale**-0.5)
            outcome.results[f"damping {number}"] = decay.damping_at[0].ratio
            outcome.action = outcome.action or decay.window[0]
    for series in results.raos.values():
        for point in series.found.points:
            if point.source == run.name and point.unit in RAO_POWERS:
                outcome.results[point.response] = point.amplitude.scaled(scale ** -RAO_POWERS[point.unit])
    for ensemble in results.ensembles.values():
        for channel in ensemble.results:
            if [each.source for each in channel.runs] == [run.name] and channel.name == "Wave":
                outcome.results["deviation"] = channel.std.scaled((0.001 if channel.unit == "mm" else 1) / scale)
    return outcome


def _wavemaker_start(record):
    for channel in record.channels:
        if role_of(channel) == "wavemaker":
            departure = np.abs(measured_values(channel) - np.nanmedian(channel.values))
            return float(channel.time[np.argmax(departure > 0.02 * np.nanmax(departure))])
    return None


def differences(original, changed, has_fewer_samples):
    """Say how a changed record's outcome differs from the original's. The list is empty if the case holds."""
    if changed.kind != original.kind:
        return [f"{original.kind} became {changed.kind}"]
    found = []
    for name, estimate in original.results.items():
        if estimate.half_width > 0.25 * abs(estimate.value) and original.kind == "regular":
            continue  # the product shows such a response as lost in its noise
        other = changed.results.get(name)
        if other is None:
            found.append(f"{name} is lost")
            continue
        interval = np.nan_to_num(estimate.high - estimate.low)
        if has_fewer_samples:
            interval = max(interval, np.nan_to_num(other.high - other.low))
        allowed = max(TOLERANCE * abs(estimate.value), interval / 3)
        if not math.isclose(other.value, estimate.value, rel_tol=0, abs_tol=allowed):
            found.append(f"{name} {estimate} became {other}")
    return found


def cases(series, reference, changes=CHANGES, seed=0):
    """Yield the change's name, the record's name and the differences, for each case."""
    traces = traces_of(series, reference)
    originals = outcomes_of(series, traces, unchanged, seed)
    pairs = zip(traces, originals, strict=True)
    traces = [(folder, replace(trace, action=original.action)) for (folder, trace), original in pairs]
    for change in changes:
        changed = outcomes_of(series, traces, change, seed)
        for (_, trace), before, after in zip(traces, originals, changed, strict=True):
            yield change.__name__, trace.name, differences(before, after, change in THINNING)


def main(names):
    reference = Path(os.environ["BASINLAB_REFERENCE_DATA"])
    changes = [change for change in CHANGES if change.__name__ in names] or CHANGES
    held = total = 0
    for name in [name for name in SERIES if name in names] or SERIES:
        own = list(cases(SERIES[name], reference, changes))
        failed = [case for case in own if case[2]]
        print(f"{name}: {len(own) - len(failed)} of {len(own)} hold", flush=True)
        for change, record, found in failed:
            print(f"    {change}, {record}: {'; '.join(found)}")
        held, total = held + len(own) - len(failed), total + len(own)
    print(f"{held} of {total} cases hold ({held / total:.1%}).")


if __name__ == "__main__":
    main(sys.argv[1:])
