"""A hull as it was written, brought to our axes."""

from dataclasses import replace

import numpy as np

from analysis.core.arrays import Floats
from analysis.core.errors import InputError
from analysis.hull.shape import Hull, HullFile, Orientation, Section

SHORTEST, LONGEST = 0.1, 600.0  # m
UNITS = {"m": 1.0, "mm": 0.001, "cm": 0.01, "ft": 0.3048, "in": 0.0254}


def _from_the_keel(section: Section, orientation: Orientation) -> Section:
    unit = orientation.unit or 1.0
    y, z = section.y * unit, section.z * unit * (-1 if orientation.z_down else 1)
    if (np.trapezoid(y, z), z[-1], y[-1]) < (0, z[0], y[0]):
        y, z = y[::-1], z[::-1]
    top = len(z) - int(np.argmax(z[::-1]))  # a closed outline comes back down the centre plane
    y, z = y[:top], z[:top]
    x = section.x * unit * (-1 if orientation.bow_at_low_x else 1) + 0.0
    return Section(x, np.append(0.0, y), np.append(z[0], z)) if y[0] > 0 else Section(x, y, z)


def _turned(hull: Hull, orientation: Orientation) -> list[Section]:
    """Two sections at one x make a step, and are parted a hair."""
    sections = sorted((_from_the_keel(each, orientation) for each in hull.sections), key=lambda each: each.x)
    hair = 1e-5 * (sections[-1].x - sections[0].x)
    for index in range(1, len(sections)):
        sections[index] = replace(sections[index], x=max(sections[index].x, sections[index - 1].x + hair))
    return sections


def upright(file: HullFile, chosen: Orientation | None = None) -> Hull:
    """Raises InputError for one of an absurd size."""
    given = {name: value for name, value in vars(chosen or Orientation()).items() if value is not None}
    orientation, hull = replace(file.likely, **given), file.as_written
    sections, unit = _turned(hull, orientation), orientation.unit or 1.0
    _check_size(sections, file.name)
    middle = (sections[0].x + sections[-1].x) / 2
    keel = float(np.interp(middle, [each.x for each in sections], [each.z.min() for each in sections]))
    # The origin marks the waterline where the hull reaches well below it.
    implied = -keel if -keel > 0.05 * (max(each.z.max() for each in sections) - keel) else None
    name = next((name for name, size in UNITS.items() if size == unit), f"{unit:g} m")
    taken = (
        f"Taken in {name}, with z {'down' if orientation.z_down else 'up'} and the bow at the "
        f"{'least' if orientation.bow_at_low_x else 'greatest'} x."
    )
    return replace(
        hull,
        name=file.name,
        sections=tuple(Section(each.x, each.y, each.z - keel) for each in sections),
        draught=hull.draught * unit - keel if hull.draught is not None else implied,
        length=hull.length and hull.length * unit,
        spacing=hull.spacing and hull.spacing * unit,
        assumptions=(*hull.assumptions, taken),
    )


def _check_size(sections: list[Section], name: str) -> None:
    length, widest = sections[-1].x - sections[0].x, max(sections, key=lambda each: each.y.max())
    tallest = max(sections, key=lambda each: float(np.ptp(each.z)))
    if not SHORTEST <= length <= LONGEST:
        place = f"the stations at x = {sections[0].x:.4g} and {sections[-1].x:.4g} m"
        raise InputError(f"they are {length:.4g} m apart, which is no hull's length. Check the unit.", name, place)
    for section, size, what in ((widest, 2 * widest.y.max(), "wide"), (tallest, np.ptp(tallest.z), "high")):
        if not 0.003 * length < size < 1.5 * length:
            raise InputError(
                f"it is {size:.4g} m {what}, on a hull of {length:.4g} m. Check it, and the axes.",
                name,
                station(section),
            )


def station(section: Section) -> str:
    return f"the station at x = {section.x:.4g} m"


def _breadth_at(section: Section, level: float) -> float:
    return float(np.interp(level, np.maximum.accumulate(section.z), section.y, 0, 0))


def likely_orientation(hull: Hull) -> Orientation:
    """For a format that states no axes. A hull widens towards its deck, and its keel rises towards the stern."""
    unit = 0.001 if np.ptp(hull.x) > LONGEST else 1.0
    sections = _turned(hull, Orientation())
    low, high = min(each.z.min() for each in sections), max(each.z.max() for each in sections)
    x = np.array([each.x for each in sections])
    plans = [
        np.trapezoid([_breadth_at(each, level) for each in sections], x)
        for level in low + (high - low) * np.array([0.1, 0.3, 0.5, 0.7, 0.9])
    ]
    z_down = bool(plans[0] > 1.1 * plans[-1] and plans[0] >= 0.98 * max(plans))
    keels: Floats = np.array([each.z.min() for each in _turned(hull, Orientation(z_down=z_down))])
    ends = x[0] + np.ptp(x) * np.array([0.03, 0.06, 0.94, 0.97])
    aft, forward = np.interp(ends, x, keels).reshape(2, 2).mean(axis=1)
    widths = np.interp(ends, x, [each.y.max() for each in sections]).reshape(2, 2).mean(axis=1)
    return Orientation(
        z_down=z_down, bow_at_low_x=bool(forward > aft + 0.15 * (high - low) and widths[1] > widths[0]), unit=unit
    )
