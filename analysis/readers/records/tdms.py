"""National Instruments TDMS."""

import io
import logging
from dataclasses import replace

import nptdms
import numpy as np

from analysis.core.record import Record
from analysis.readers import limits
from analysis.readers.options import ImportOptions
from analysis.readers.records.arrays import Array, columns_of, to_record

SECOND = np.timedelta64(1, "s")
LEAD_IN = 28  # bytes before each segment


def read(data: bytes, name: str, options: ImportOptions) -> list[Record]:
    nptdms.log.log_manager.set_level(logging.CRITICAL)  # what it would log is in our warning
    outline = nptdms.TdmsFile.read_metadata(io.BytesIO(data))
    limits.check(sum(len(channel) for group in outline.groups() for channel in group.channels()), len(data), "samples")
    file = nptdms.TdmsFile.read(io.BytesIO(data))
    channels = [(group.name, channel) for group in file.groups() for channel in group.channels() if len(channel) > 1]
    starts = [start for _, channel in channels if (start := _start(channel)) is not None]
    arrays: list[Array] = []
    for group, channel in channels:
        properties, values = channel.properties, channel[:]  # scaled, if the file says how
        unit, clock = str(properties.get("unit_string") or properties.get("NI_UnitDescription") or ""), None
        if values.dtype.kind == "M":
            arrays.append(Array(f"{channel.name} (time)", (values - min([values[0], *starts])) / SECOND, "s", group))
            continue
        if "wf_increment" in properties:
            late = 0.0 if (start := _start(channel)) is None else float((start - min(starts)) / SECOND)
            clock = late + float(properties.get("wf_start_offset", 0)), float(properties["wf_increment"])
        arrays += columns_of(channel.name, values, unit, group, clock)
    read = {each.name.removesuffix(" (time)") for each in arrays}
    skipped = [channel.name for group in file.groups() for channel in group.channels() if channel.name not in read]
    is_cut = file.file_status.incomplete_final_segment or _is_cut(data)
    arrays = _of_equal_length(arrays) if is_cut else arrays
    kind = "TDMS, with time from its earliest channel"
    return [to_record(arrays, name, options, kind, lost=[] if is_cut else None, skipped=skipped)]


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
