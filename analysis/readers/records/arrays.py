"""Named arrays as a record: what the binary formats have in common."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, partial
from typing import Any

import numpy as np

from analysis.core import units
from analysis.core.arrays import Floats
from analysis.core.errors import InputError
from analysis.core.record import Channel, Record
from analysis.core.wording import listing
from analysis.readers import limits
from analysis.readers.options import ImportOptions
from analysis.readers.records.clocks import own_clocks
from analysis.readers.records.series import DROP_OUT, channel_warnings
from analysis.readers.tables.headings import is_time_name, split_unit
from analysis.readers.tables.timebase import RATE_ADVICE, Timebase, build_time, overridden_clock_warnings, rises


@dataclass(frozen=True, eq=False)
class Array:
    """`clock` is its own start and step in s, if it has them; else it takes the time array of its `group` and
    length.
    """

    name: str
    values: Floats
    unit: str = ""
    group: str = ""
    clock: tuple[float, float] | None = None


def text_of(value: Any) -> str:
    """An attribute, however its writer wrapped it."""
    item = np.ravel(value)[0] if np.size(value) else ""
    return (item.decode(errors="replace") if isinstance(item, bytes) else str(item)).strip("\0 ")


def columns_of(
    name: str, data: Any, unit: str = "", group: str = "", clock: tuple[float, float] | None = None
) -> list[Array]:
    """A vector as one array, and a matrix as one for each of its columns, time being its longer side."""
    values = np.squeeze(np.asarray(data))
    if values.dtype.kind not in "fiub" or values.ndim not in (1, 2) or max(values.shape) < 2:
        return []
    with np.errstate(invalid="ignore"):  # a signalling NaN
        values = values.astype(float)
    if values.ndim == 1:
        return [Array(name, values, unit, group, clock)]
    limits.check(min(values.shape), limits.CHANNELS, "channels")
    rows = values.T if values.shape[0] >= values.shape[1] else values
    return [Array(f"{name} {number}", row, unit, group, clock) for number, row in enumerate(rows, 1)]


def _length(values: Floats) -> int:
    """Up to the last number."""
    return int(np.max(np.flatnonzero(np.isfinite(values)), initial=-1)) + 1


def _names_time(name: str) -> bool:
    return is_time_name(split_unit(name)[0]) or bool(re.search(r"(?<![a-z])time", name, re.I))


def _time_array(peers: Sequence[Array]) -> Array | None:
    """One that is named as time; else the only one that keeps rising evenly."""
    named = [each for each in peers if _names_time(each.name) or (_could_be_clock(each) and rises(each.values))]
    steps = {each: np.diff(each.values[: _length(each.values)]) for each in peers if rises(each.values)}
    rising = [each for each, own in steps.items() if len(own) > 3 and np.all(own >= 0)]
    even = [each for each in rising if np.std(steps[each]) < 0.1 * np.mean(steps[each])]
    faulty = [each for each in named if each in steps or "time" in each.name.lower()]  # to be reported, as time
    return next((each for each in (*(n for n in named if n in rising), *faulty, *even[:1])), None)


def _sample_of(array: Array, row: int) -> str:
    return f"{array.name}, sample {row + 1}"


def _even(start: float, step: float, length: int) -> Timebase:
    return Timebase(start + step * np.arange(length), np.ones(length, bool))


def _clocks(groups: dict[tuple[str, int], list[Array]]) -> dict[Array, Array]:
    """The time array of each array: one of its group and length, or else the nearest of its length."""
    main = {key: _time_array([each for each in peers if not each.clock]) for key, peers in groups.items()}
    clocks: dict[Array, Array] = {}
    for (group, length), peers in groups.items():
        elsewhere = [each for (_, size), each in main.items() if each and size == length and is_time_name(each.name)]
        elsewhere.sort(key=lambda each: -len({*each.group.split("/")} & {*group.split("/")}))
        own = main[group, length]
        is_guessed = own is None or not _could_be_clock(own)
        if clock := elsewhere[0] if is_guessed and elsewhere else own:
            clocks |= dict.fromkeys(peers, clock)
        several = [n for n, each in enumerate(peers) if _could_be_clock(each) and not each.clock and rises(each.values)]
        if len(several) > 1 and (paired := own_clocks([each.name for each in peers], several)):
            clocks |= {peers[n]: peers[paired.get(n, n)] for n in range(len(peers))}
    return clocks


def _could_be_clock(array: Array) -> bool:
    return _names_time(array.name) or bool(re.fullmatch(r"t[\W_\d].*", array.name)) or units.kind(array.unit) == "time"


def to_record(
    arrays: Sequence[Array],
    name: str,
    options: ImportOptions,
    kind: str,
    warnings: Sequence[str] = (),
    lost: Sequence[str] | None = None,
    skipped: Sequence[str] = (),
) -> Record:
    """`lost` is given for a file that was cut short, and names what could not be opened. Its arrays may end in NaN.

    `skipped` names what it holds besides them.
    """
    limits.check(len(arrays), limits.CHANNELS, "channels")
    groups: dict[tuple[str, int], list[Array]] = {}
    for array in arrays:
        array.values[~np.isfinite(array.values) | (array.values == DROP_OUT)] = np.nan
        groups.setdefault((array.group, len(array.values)), []).append(array)
    even = cache(_even)  # so that channels share their time
    given = {key.casefold(): unit for key, unit in options.units}
    timed: list[tuple[Array, Timebase]] = []
    notes, told, timeless = [f"Read as {kind}."], list(warnings), []
    if lost is not None:
        lost = [*lost, *(each.name for each in arrays if np.count_nonzero(np.isfinite(each.values)) < 2)]
    clocks, bases = _clocks(groups), dict[Array, Timebase]()
    for clock in dict.fromkeys(clocks.values()):
        beside = [each.values for each in clocks if clocks[each] is clock and each is not clock]
        if not options.sample_rate and clock.name not in (lost or ()):
            unit = given.get(clock.name.casefold(), clock.unit or split_unit(clock.name)[1])
            bases[clock] = build_time(clock.values, unit, False, partial(_sample_of, clock), beside)
            notes += [f'Time is the array "{clock.name}".', *bases[clock].assumptions]
            told += bases[clock].warnings
            if not _could_be_clock(clock) and units.kind(unit) != "time":
                told.append(
                    f'Nothing is named as time. "{clock.name}" was taken, as it rises evenly; else {RATE_ADVICE}.'
                )
        elif options.sample_rate and _could_be_clock(clock):
            told += overridden_clock_warnings(clock.values, beside, f'The array "{clock.name}"')
    every_clock = set(clocks.values())
    for array in (each for peers in groups.values() for each in peers if each not in every_clock):
        start, step = (0.0, 1 / options.sample_rate) if options.sample_rate else array.clock or (0.0, 0.0)
        if 0 < step < 1e9 and abs(start) < 1e13 * step:
            timed.append((array, even(start, step, len(array.values))))
        elif array in clocks and clocks[array] in bases:
            timed.append((array, bases[clocks[array]]))
        else:
            timeless.append(array.name)
    if lost is not None:
        timed, cut = _whole(timed, lost)
        told.insert(0, cut)
    if not timed:
        cause = f"there is no time for {listing(timeless)}: {RATE_ADVICE}." if timeless else "it holds no time series."
        if lost is not None:
            cause = f"it is cut short, and {cause}" if timeless else "it is cut short, and no channel is left in it."
        raise InputError(cause + f" Not read: {listing(skipped, 10)}." * bool(skipped))
    if skipped:
        notes.append(f"Left out, being no time series: {listing(skipped, 20)}.")
    if timeless:
        notes.append(f"Left out, having no time: {listing(timeless, 20)}.")
    channels = _channels(timed, given)
    return Record(
        name,
        channels,
        assumptions=tuple(dict.fromkeys(notes)),
        warnings=(*dict.fromkeys(told), *channel_warnings(channels)),
    )


def _whole(timed: list[tuple[Array, Timebase]], lost: Sequence[str]) -> tuple[list[tuple[Array, Timebase]], str]:
    """Each array as far as it goes, and the warning."""
    kept, ends = [], []
    for array, base in timed:
        there = np.flatnonzero(np.isfinite(array.values) & base.kept)
        if len(there) > 1:
            samples = base.kept & (np.arange(len(base.kept)) <= there[-1])
            kept.append((array, Timebase(base.time[: np.count_nonzero(samples)], samples)))
            ends += [f"{array.name} at {kept[-1][1].time[-1]:.6g} s"] * (not samples[-1])
    warning = (
        "The file is cut short. What is whole was read, and channels may be absent; copy it again to have the rest."
    )
    return kept, warning + f" Ending early: {listing(ends)}." * bool(ends) + f" Lost: {listing(lost)}." * bool(lost)


def _channels(timed: list[tuple[Array, Timebase]], given: dict[str, str]) -> tuple[Channel, ...]:
    """A name that is in several groups gets as much of its path as tells them apart."""
    paths = [[*filter(None, array.group.split("/")), " ".join(split_unit(array.name)[0].split())] for array, _ in timed]
    depths = [1] * len(paths)
    for _ in range(max(map(len, paths))):
        names = ["/".join(path[-depth:]) for path, depth in zip(paths, depths, strict=True)]
        repeats = Counter(names)
        depths = [depth + (repeats[name] > 1) for depth, name in zip(depths, names, strict=True)]
    return tuple(
        Channel(
            name,
            units.symbol(given.get(name.casefold(), array.unit or split_unit(array.name)[1])),
            base.time,
            array.values[base.kept],
            array.name,
        )
        for name, (array, base) in zip(names, timed, strict=True)
    )
