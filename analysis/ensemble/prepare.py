"""From records as they were read to evenly spaced samples of one channel in one unit."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
import scipy

from analysis.core import motions, units
from analysis.core.arrays import Floats, Ints, Mask, between, median, robust_std, runs
from analysis.core.conditioning import check_window
from analysis.core.glitches import unwrapped
from analysis.core.measured import bridged_values
from analysis.core.record import Channel, Record
from analysis.core.roles import role_of
from analysis.core.wording import listing
from analysis.ensemble.analyse import analyse_samples
from analysis.ensemble.result import EnsembleResult, Samples
from analysis.ensemble.sea import measured_sea
from analysis.ensemble.settings import EnsembleSettings

SAME_RATE = 0.002  # relative difference
EVEN = 0.02  # scatter of the time step, relative to it


@dataclass(frozen=True)
class Member:
    """A record and the window of it (s) that belongs to an ensemble."""

    record: Record
    start: float | None = None
    end: float | None = None

    def __post_init__(self) -> None:
        check_window(self.start, self.end)


def channel_names(records: Sequence[Record]) -> list[str]:
    """Every channel of any record, once. Letter case counts only where it tells two channels of one record apart."""
    names: list[str] = []
    for record in records:
        known = {name.casefold() for name in names}
        names += [channel.name for channel in record.channels if channel.name.casefold() not in known]
    return names


@dataclass
class Remarks:
    """What is to be said of an ensemble: `problems` left a run out, and `findings` may have changed its statistics."""

    problems: list[str] = field(default_factory=list)
    findings: list[str] = field(default_factory=list)
    assumptions: list[str] = field(default_factory=list)


class Contribution(NamedTuple):
    """A run's channel as it was read, its unit, and the `window` of its samples that belongs to the ensemble."""

    source: str
    channel: Channel
    unit: str
    window: slice

    def in_unit(self, unit: str) -> Channel:
        """Return the window's samples in this unit, named after the run, with brief drop-outs interpolated."""
        values = bridged_values(self.channel)[self.window]
        factor = units.factor(self.unit, unit)
        if factor is not None and factor != 1:
            values = values * factor
        return Channel(self.source, unit, self.channel.time[self.window], values)


def analyse_channel(members: Sequence[Member], name: str, settings: EnsembleSettings) -> EnsembleResult:
    """Return the statistics of one channel over the runs of an ensemble.

    Runs that cannot contribute are named in the result's problems, and the others still do.
    """
    holders, lacking = [], []
    for member in members:
        channel = member.record.find(name)
        if channel:
            holders.append((member, channel))
        else:
            lacking.append(member.record.name)
    if not holders:
        names = listing(channel_names([member.record for member in members]), 40)
        problem = f'There is no channel "{name}" in any run. The channels are {names}.'
        return EnsembleResult(name=name, unit="", settings=settings, problems=(problem,))

    first_member, first_channel = holders[0]
    name = first_channel.name
    remarks = Remarks()
    if lacking:
        remarks.problems.append(f"{name} is missing from {listing(lacking)}; its statistics are of the other runs.")
    unit = _common_unit([channel.unit or settings.unit or "" for _, channel in holders])
    contributions = _contributions(holders, unit, settings, remarks)
    _remark_on_bad_samples(name, contributions, remarks)
    pieces = _in_one_unit(name, contributions, unit, remarks)
    samples, dt = _at_one_rate(pieces, remarks)
    blank = EnsembleResult(
        name=name,
        unit=unit,
        settings=settings,
        problems=tuple(remarks.problems),
        findings=tuple(remarks.findings),
        assumptions=tuple(remarks.assumptions),
    )
    result = analyse_samples(samples, dt, blank)

    to_metres = units.factor(unit or "m", "m")
    if result.details and result.std and to_metres and _is_wave(first_channel, first_member.record, settings):
        return replace(result, sea=measured_sea(result.std, result.details.spectrum, to_metres, settings))
    return result


def _is_wave(channel: Channel, record: Record, settings: EnsembleSettings) -> bool:
    """Decide whether the channel is a wave. A record's only channel is one if the user has given a nominal sea."""
    role = role_of(channel)
    if role == "other" and len(record.channels) == 1:
        return bool(settings.hs or settings.tp)
    return role == "wave"


def _contributions(
    holders: Sequence[tuple[Member, Channel]], unit: str, settings: EnsembleSettings, remarks: Remarks
) -> list[Contribution]:
    """Keep the runs whose channel converts to this unit and has samples in its window."""
    name = holders[0][1].name
    contributions = []
    for member, channel in holders:
        source = member.record.name
        run_unit = channel.unit or settings.unit or ""
        window = between(channel.time, member.start, member.end)
        if units.factor(run_unit, unit) is None:
            mixed = f"{run_unit or 'no unit'} in {source}, but {unit or 'no unit'} in the others"
            remarks.problems.append(f"Mixed units: {name} has {mixed}. They do not convert, so that run is left out.")
        elif window.stop - window.start < 2:
            span = f"{channel.time[0]:g} to {channel.time[-1]:g} s"
            remarks.problems.append(f"The window holds no samples of {source}, which runs from {span}; it is left out.")
        else:
            contributions.append(Contribution(source, channel, run_unit, window))
    return contributions


def _remark_on_bad_samples(name: str, contributions: Sequence[Contribution], remarks: Remarks) -> None:
    """Say which runs have drop-outs, frozen stretches or spikes within their windows."""
    dropping, freezing, spiky = [], [], []
    for source, channel, _, window in contributions:
        bad = channel.bad_samples
        if _any_within(bad.dropouts, window) or _any_within(bad.junk, window):
            dropping.append(source)
        if role_of(channel) in motions.SIX and _any_within(bad.frozen, window):
            freezing.append(source)
        if _any_within(bad.spikes, window):
            spiky.append(source)
    if dropping:
        remarks.assumptions.append(
            f"Drop-outs or a logger's first junk samples are left out of {listing(dropping)}. "
            "Brief drop-outs are interpolated."
        )
    if freezing:
        remarks.findings.append(
            f"{name} stops dead at times in {listing(freezing)}, as when a camera repeats its last frame, and that is "
            "in the statistics. Set a window that leaves it out (--start, --end)."
        )
    if spiky:
        remarks.findings.append(
            f"Spikes are in the statistics, from {listing(spiky)}. If they are not real, remove them (--despike)."
        )


def _in_one_unit(name: str, contributions: Sequence[Contribution], unit: str, remarks: Remarks) -> list[Channel]:
    """Return each run's samples in this unit, with angles brought onto one turn."""
    pieces = [contribution.in_unit(unit) for contribution in contributions]
    run_units = {contribution.unit for contribution in contributions}
    converted = sorted(run_unit for run_unit in run_units if units.factor(run_unit, unit) != 1)
    if converted:
        remarks.assumptions.append(f"Converted from {listing(converted)} to {unit}.")
    if not unit and motions.motion_named(name) in motions.ROTATIONS:
        remarks.findings.append(
            f"{name} has no unit, so it is as in the files, which may be radians. Give its unit (--unit)."
        )
    if unit != "deg":
        return pieces
    on_one_turn = _on_one_turn(pieces)
    if on_one_turn is not pieces:
        remarks.assumptions.append("Jumps of a whole turn were undone.")
    return on_one_turn


def _at_one_rate(pieces: Sequence[Channel], remarks: Remarks) -> tuple[list[Samples], float]:
    """Return each run's samples, evenly spaced at the lowest rate among them, and their time step in s."""
    dt = 1 / min((piece.sample_rate for piece in pieces), default=1.0)
    all_samples, resampled = [], []
    for piece in pieces:
        samples, is_interpolated = _evenly(piece, dt)
        all_samples.append(samples)
        if is_interpolated:
            resampled.append(piece.name)
    if resampled:
        remarks.findings.append(
            f"Resampled to {1 / dt:.4g} Hz, the lowest rate, for a differing or uneven rate: {listing(resampled)}."
        )
    return all_samples, dt


def _any_within(places: Ints, window: slice) -> bool:
    """Tell whether any of these sample indices lies in the window."""
    return bool(np.any((places >= window.start) & (places < window.stop)))


def _on_one_turn(pieces: list[Channel]) -> list[Channel]:
    """Angles that cross ±180 or 0/360 deg, unwrapped and brought to the first run's turn; the same list if none do."""
    whole = [unwrapped(piece.values) for piece in pieces]
    levels = np.nan_to_num([np.nanmedian(values) if np.isfinite(values).any() else 0 for values in whole])
    turns = 360 * np.round((levels - levels[:1]) / 360)
    if not turns.any() and all(values is piece.values for values, piece in zip(whole, pieces, strict=True)):
        return pieces
    return [replace(piece, values=values - turn) for piece, values, turn in zip(pieces, whole, turns, strict=True)]


def _common_unit(given: list[str]) -> str:
    """That of the first run of the commonest kind; degrees for a rotation."""
    kinds = [units.kind(unit) or unit for unit in given]
    votes = Counter(kinds)
    kind = max(votes, key=lambda each: (votes[each], bool(each)))
    return "deg" if kind == "angle" else units.symbol(given[kinds.index(kind)])


def _gaps(steps: Floats, scatter: float) -> Mask:
    """Steps far longer than their neighbours. A solver's step may grow or shrink without any gap."""
    return np.asarray(steps > max(1.5, 1 + 4 * scatter) * 1.001 * scipy.ndimage.median_filter(steps, 11, mode="mirror"))


def _evenly(piece: Channel, dt: float) -> tuple[Samples, bool]:
    """Samples every `dt` with NaN in the gaps, and whether that took interpolation."""
    time, values, step = piece.time, piece.values, 1 / piece.sample_rate
    steps = np.diff(time)
    scatter = robust_std(steps / median(steps) - 1)
    if scatter < EVEN and abs(step / dt - 1) < SAME_RATE and steps.min() > 0.6 * step:
        # Nothing is correlated across a gap as long as the record, so a longer one needs no more room.
        places = np.concatenate([[0], np.cumsum(np.clip(np.round(steps / step), 1, len(time)).astype(int))])
        if places[-1] >= len(time):
            values = np.full(places[-1] + 1, np.nan)
            values[places] = piece.values
        return Samples(piece.name, values, float(time[0])), False
    # No anti-alias filter: it would take away variance, and picking samples does not.
    grid = time[0] + dt * np.arange(int((time[-1] - time[0]) / dt + 1e-6) + 1)
    even = np.full(len(grid), np.nan)
    valid = np.isfinite(values)
    for first, last in runs(valid[:-1] & valid[1:] & ~_gaps(steps, scatter)):
        part, known = between(grid, time[first] - 1e-6 * dt, time[last] + 1e-6 * dt), slice(first, last + 1)
        even[part] = scipy.interpolate.CubicSpline(time[known], values[known])(grid[part])
    if piece.is_dead:  # a spline's rounding must not bring it to life
        even[np.isfinite(even)] = values[valid][:1].sum()
    return Samples(piece.name, even, float(time[0])), True


def suggested_window(member: Member, results: Sequence[EnsembleResult]) -> tuple[float | None, float | None]:
    """The member's window, narrowed to what is steady in every one of these channels."""
    suggestions = [run.suggested for result in results for run in result.runs if run.source == member.record.name]
    start = max((round(each[0], 2) for each in suggestions if each[0] is not None), default=member.start)
    end = min((round(each[1], 2) for each in suggestions if each[1] is not None), default=member.end)
    return (member.start, member.end) if start is not None and end is not None and start >= end else (start, end)
