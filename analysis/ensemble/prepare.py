"""From records as they were read to evenly spaced samples of one channel in one unit."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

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


def analyse_channel(members: Sequence[Member], name: str, settings: EnsembleSettings) -> EnsembleResult:
    """Runs that cannot contribute are named in the result's problems, and the others still do."""
    found = [(member, member.record.find(name)) for member in members]
    held = [(member, channel) for member, channel in found if channel]
    if not held:
        names = listing(channel_names([member.record for member in members]), 40)
        problem = f'There is no channel "{name}" in any run. The channels are {names}.'
        return EnsembleResult(name=name, unit="", settings=settings, problems=(problem,))
    name = held[0][1].name
    problems, notes = [], []
    if missing := [member.record.name for member, channel in found if not channel]:
        problems.append(f"{name} is missing from {listing(missing)}; its statistics are of the other runs.")
    unit = _common_unit([channel.unit or settings.unit or "" for _, channel in held])
    pieces, spiky, dropping, freezing = [], [], [], []
    for member, channel in held:
        source, own = member.record.name, channel.unit or settings.unit or ""
        factor, window = units.factor(own, unit), between(channel.time, member.start, member.end)
        if factor is None:
            mixed = f"{own or 'no unit'} in {source}, but {unit or 'no unit'} in the others"
            problems.append(f"Mixed units: {name} has {mixed}. They do not convert, so that run is left out.")
        elif window.stop - window.start < 2:
            span = f"{channel.time[0]:g} to {channel.time[-1]:g} s"
            problems.append(f"The window holds no samples of {source}, which runs from {span}; it is left out.")
        else:
            values = bridged_values(channel)[window]
            pieces.append(Channel(source, own, channel.time[window], values if factor == 1 else values * factor))
            if _any_within(channel.bad_samples.spikes, window):
                spiky.append(source)
            if _any_within(channel.bad_samples.dropouts, window) or _any_within(channel.bad_samples.junk, window):
                dropping.append(source)
            if role_of(channel) in motions.SIX and _any_within(channel.bad_samples.frozen, window):
                freezing.append(source)
    if dropping:
        notes.append(
            f"Drop-outs or a logger's first junk samples are left out of {listing(dropping)}. "
            "Brief drop-outs are interpolated."
        )
    if converted := sorted({piece.unit for piece in pieces if units.factor(piece.unit, unit) != 1}):
        notes.append(f"Converted from {listing(converted)} to {unit}.")
    findings = []
    if unit == "deg" and (joined := _on_one_turn(pieces)) is not pieces:
        pieces = joined
        notes.append("Jumps of a whole turn were undone.")
    if freezing:
        findings.append(
            f"{name} stops dead at times in {listing(freezing)}, as when a camera repeats its last frame, and that is "
            "in the statistics. Set a window that leaves it out (--start, --end)."
        )
    if spiky:
        findings.append(
            f"Spikes are in the statistics, from {listing(spiky)}. If they are not real, remove them (--despike)."
        )
    if not unit and motions.motion_named(name) in motions.ROTATIONS:
        findings.append(f"{name} has no unit, so it is as in the files, which may be radians. Give its unit (--unit).")
    dt = _common_step(pieces) if pieces else 1.0
    evened = [_evenly(piece, dt) for piece in pieces]
    if resampled := [piece.name for piece, (_, changed) in zip(pieces, evened, strict=True) if changed]:
        findings.append(
            f"Resampled to {1 / dt:.4g} Hz, the lowest rate, for a differing or uneven rate: {listing(resampled)}."
        )
    blank = EnsembleResult(
        name=name,
        unit=unit,
        settings=settings,
        problems=tuple(problems),
        findings=tuple(findings),
        assumptions=tuple(notes),
    )
    result = analyse_samples([samples for samples, _ in evened], dt, blank)
    is_only = (
        len(held[0][0].record.channels) == 1 and role_of(held[0][1]) == "other" and bool(settings.hs or settings.tp)
    )
    metres = units.factor(unit or "m", "m")
    if result.details and result.std and metres and (is_only or role_of(held[0][1]) == "wave"):
        return replace(result, sea=measured_sea(result.std, result.details.spectrum, metres, settings))
    return result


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


def _common_step(pieces: list[Channel]) -> float:
    return 1 / min(piece.sample_rate for piece in pieces)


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
