"""What there is to say about a series in regular waves. Each thing is said once, for all the runs that it concerns."""

from collections.abc import Mapping, Sequence

import numpy as np

from analysis.core.measured import SMOOTH_ROLES
from analysis.core.roles import role_of
from analysis.core.wording import count, listing
from analysis.rao.measured.regular.points import Measured
from analysis.rao.measured.regular.run import SteadyRun
from analysis.rao.measured.regular.traces import FOLLOWS
from analysis.rao.measured.runs import Gathered

FEW_CYCLES = 4.5
UNSETTLED = 0.02  # a smaller change cannot matter to a result


def on_windows(runs: Sequence[SteadyRun], gathered: Gathered) -> None:
    """Warn of the runs that have few steady cycles, or none."""
    brief = [run.name for run in runs if not run.stretch.is_steady or run.stretch.cycles < FEW_CYCLES]
    if brief:
        gathered.warnings.append(
            f"There are fewer than 5 steady cycles in {listing(brief)}, so the results there are rough. "
            "Check the window (--start, --end)."
        )


def on_responses(measured: Sequence[Measured], gathered: Gathered) -> None:
    """Name the responses that are mostly noise, and warn of those that have not settled."""
    noisy: dict[str, list[str]] = {}
    building: list[str] = []
    changing: list[str] = []
    covered: list[str] = []
    for result in measured:
        point, level = result.point, result.level
        if result.purity <= FOLLOWS:
            noisy.setdefault(point.response, []).append(point.source)
            continue
        notable = max(UNSETTLED, point.amplitude.half_width / point.amplitude.value)
        case = f"{point.response} in {point.source} ({level.unsettled:.0%})"
        if level.is_fitted and level.unsettled > notable:
            building.append(case)
        elif level.unsettled / 2 > notable:  # the mean is half the change away from either end
            changing.append(case)
        elif level.unsettled > 4 * UNSETTLED:
            covered.append(case)
    for response, runs in noisy.items():
        gathered.assumptions.append(
            f"Less than half of the variance of {response} follows the wave in {listing(runs)}."
        )
    if covered:
        gathered.state_convention(
            f"Some intervals are wide because the amplitude still changes within the window: {listing(covered)}."
        )
    if building:
        gathered.warnings.append(
            f"The run ends before the response has settled: {listing(building)}. The steady amplitude is from a fit "
            "of the free transient, and the percentage is how far from it the run ends."
        )
    if changing:
        gathered.warnings.append(
            f"The response has not settled: {listing(changing)}. "
            "The percentage is the change of its amplitude within the window."
        )


def on_clocks(errors: Mapping[str, float], gathered: Gathered) -> None:
    """Say which channels keep their own time. `errors` are their largest relative ones in frequency, by name."""
    if errors:
        gathered.state_convention(
            f"There are no phases for {listing(list(errors))}, whose frequency is up to {max(errors.values()):.1%} off "
            "the wave's, as when a camera keeps its own time. The amplitudes are fitted at that frequency."
        )


def on_bad_samples(runs: Sequence[SteadyRun], gathered: Gathered) -> None:
    """Say which channels have drop-outs, and which freeze within a window. Both are left out of the fits."""
    shares: dict[str, list[float]] = {}
    frozen = []
    for run in runs:
        for trace in filter(None, (run.probe, *run.responses)):
            share = len(trace.channel.bad_samples.dropouts) / len(trace.channel.values)
            if share >= 0.005:
                shares.setdefault(trace.name, []).append(share)
            times = trace.channel.time[trace.channel.bad_samples.frozen]
            start, end = run.stretch.window
            if role_of(trace.channel) in SMOOTH_ROLES and np.any((times > start) & (times < end)):
                frozen.append(f"{trace.name} in {run.name}")
    if frozen:
        gathered.state_convention(
            f"These channels stop dead within the window, and those samples are left out: {listing(frozen)}."
        )
    for name, of_runs in shares.items():
        gathered.state_convention(
            f"{name} drops out to zero in {count(len(of_runs), 'run')}, for up to {max(of_runs):.0%} of a record. "
            "Those samples are left out."
        )


def on_means(origins: Mapping[str, str], gathered: Gathered) -> None:
    """Say what the means are measured from. `origins` are by run, and empty for one that has no means."""
    for origin in dict.fromkeys(filter(None, origins.values())):
        gathered.state_convention(f"Means are taken over whole cycles, and measured from the channel's level {origin}.")
    lacking = [name for name, origin in origins.items() if not origin]
    if lacking:
        gathered.assumptions.append(
            f"There are no means for {listing(lacking)}: they need a calm run at the same speed, or a stretch at that "
            "speed before the waves arrive."
        )
