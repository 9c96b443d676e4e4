"""National Instruments TDMS."""

import io
import logging
from dataclasses import replace

import nptdms
import numpy as np

from analysis.core import units
from analysis.core.record import Record
from analysis.readers import limits
from analysis.readers.options import ImportOptions
from analysis.readers.records.arrays import Array, columns_of, to_record
from analysis.readers.tables.headings import is_time_name, split_unit
from analysis.readers.tables.timebase import RATE_ADVICE, rises

SECOND = np.timedelta64(1, "s")
DEFAULT_STEP = 1.0  # s; what LabVIEW writes for an array that is no waveform
LEAD_IN = 28  # bytes before each segment


def read(data: bytes, name: str, options: ImportOptions) -> list[Record]:
    nptdms.log.log_manager.set_level(logging.CRITICAL)  # what it would log is in our warning
    outline = nptdms.TdmsFile.read_metadata(io.BytesIO(data))
    limits.check(sum(len(channel) for group in outline.groups() for channel in group.channels()), len(data), "samples")
    file = nptdms.TdmsFile.read(io.BytesIO(data))
    channels = [(group.name, channel) for group in file.groups() for channel in group.channels() if len(channel) > 1]
    starts = [start for _, channel in channels if (start := _start(channel)) is not None]
    arrays: list[Array] = []
    warnings = []
    for group, channel in channels:
        properties, values = channel.properties, channel[:]  # scaled, if the file says how
        if values.dtype.kind == "M":
            arrays.append(Array(f"{channel.name} (time)", (values - min([values[0], *starts])) / SECOND, "s", group))
            continue
        unit = str(properties.get("unit_string") or properties.get("NI_UnitDescription") or "")
        clock, doubt = _waveform_clock(channel, starts)
        if doubt:
            warnings.append(doubt)
        arrays += columns_of(channel.name, values, unit, group, clock)
    is_cut = file.file_status.incomplete_final_segment or _is_cut(data)
    arrays = _on_time_channels(arrays, is_cut=is_cut)
    if not options.sample_rate and any(map(_has_default_step, arrays)):
        warnings.append(
            f"The step is 1 s, which LabVIEW also writes when it was never set. If it is wrong, {RATE_ADVICE}."
        )
    read = {each.name.removesuffix(" (time)") for each in arrays}
    skipped = [channel.name for group in file.groups() for channel in group.channels() if channel.name not in read]
    arrays = _of_equal_length(arrays) if is_cut else arrays
    kind = "TDMS, with time from its earliest channel"
    return [to_record(arrays, name, options, kind, warnings, lost=[] if is_cut else None, skipped=skipped)]


def _waveform_clock(channel: nptdms.TdmsChannel, starts: list[np.datetime64]) -> tuple[tuple[float, float] | None, str]:
    """Return a channel's start and step in s, if it states a step, and a warning if their unit is no unit of time.

    `starts` are the start times of all channels that have one. Time is counted from the earliest.
    """
    properties = channel.properties
    if "wf_increment" not in properties:
        return None, ""
    unit = str(properties.get("wf_xunit_string") or "s")
    factor = units.factor(unit, "s")
    doubt = ""
    if factor is None:
        factor = 1.0
        doubt = f'The step has the unit "{unit}", and was taken as seconds. If that is wrong, {RATE_ADVICE}.'
    offset = factor * float(properties.get("wf_start_offset", 0))
    start = _start(channel)
    if start is not None:
        offset += float((start - min(starts)) / SECOND)
    return (offset, factor * float(properties["wf_increment"])), doubt


def _has_default_step(array: Array) -> bool:
    return array.clock is not None and array.clock[1] == DEFAULT_STEP


def _on_time_channels(arrays: list[Array], *, is_cut: bool) -> list[Array]:
    """Take away the default step from the arrays whose group has a channel of times, so that they use that.

    Their lengths must agree, unless the file is cut short.
    """
    time_lengths: dict[str, list[int]] = {}
    for array in arrays:
        is_time = is_time_name(split_unit(array.name)[0]) or units.kind(array.unit) == "time"
        if is_time and (array.clock is None or _has_default_step(array)) and rises(array.values):
            time_lengths.setdefault(array.group, []).append(len(array.values))
    retimed = []
    for array in arrays:
        lengths = time_lengths.get(array.group, [])
        if _has_default_step(array) and lengths and (is_cut or len(array.values) in lengths):
            retimed.append(replace(array, clock=None))
        else:
            retimed.append(array)
    return retimed


def _of_equal_length(arrays: list[Array]) -> list[Array]:
    """A cut leaves the channels that share a time channel at different lengths. They are filled with NaN."""
    longest = {
        each.group: len(each.values) for each in sorted(arrays, key=lambda each: len(each.values)) if not each.clock
    }
    fill = [0 if each.clock else longest[each.group] - len(each.values) for each in arrays]
    return [
        replace(each, values=np.pad(each.values, (0, n), constant_values=np.nan))
        for each, n in zip(arrays, fill, strict=True)
    ]


def _is_cut(data: bytes) -> bool:
    """Whether the last segment ends elsewhere than the file. The library does not tell of a cut in its metadata."""
    at = 0
    while at + LEAD_IN <= len(data):
        is_big_endian = data[at + 4] & 0x40
        at += LEAD_IN + int.from_bytes(data[at + 12 : at + 20], "big" if is_big_endian else "little")
    return at != len(data)


def _start(channel: nptdms.TdmsChannel) -> np.datetime64 | None:
    """LabVIEW writes its epoch, 1904, for a start that is not known."""
    start = channel.properties.get("wf_start_time")
    return start if isinstance(start, np.datetime64) and start > np.datetime64("1971-01-01") else None
