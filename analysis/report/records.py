"""Tables and figures of records, and of where a result came from."""

from collections.abc import Sequence

from analysis.core import units
from analysis.core.record import Channel, Record
from analysis.report.figure import Figure, Series, cycled
from analysis.report.full_scale import NO_UNIT
from analysis.report.table import Column, Table

PARTICULARS = {
    "volume": Column("Volume", "m³", "Displaced volume of the model"),
    "gm": Column("GM", "m", "Transverse metacentric height of the model"),
    "beam": Column("Beam", "m", "Beam of the model, for non-dimensional damping and loads"),
    "length": Column("Length", "m", "Length of the model, for the Froude number and to convert RAOs"),
    "depth": Column("Water depth", "m", "At model scale; without it the water is deep"),
    "density": Column("Tank water", "kg/m³", "Density of the water in the tank"),
    "scale": Column("Scale", "", "Ship length over model length, for full-scale values"),
    "ship_density": Column("Sea water", "kg/m³", "Density of the water at full scale"),
    "draught": Column("Draught", "m", "Of a catamaran, for its piston mode"),
    "gap": Column("Hull gap", "m", "Clear water between a catamaran's hulls, for its piston mode"),
    "spacing": Column("Hull spacing", "m", "Between a catamaran's centrelines, for its interaction coefficient"),
    "heave_period": Column("Heave period", "s", "Natural period of a catamaran, for its interaction coefficient"),
}


def channels_table(record: Record) -> Table:
    columns = (
        Column("Channel"),
        Column("Unit"),
        Column("Rate", "Hz", "Samples a second, gaps aside"),
        Column("Duration", "s"),
        Column("Samples"),
        *(Column(title, power=1) for title in ("Mean", "Minimum", "Maximum", "Standard deviation")),
        Column("Remark"),
    )
    rows = tuple(
        (
            c.name,
            c.unit or None,
            c.sample_rate,
            c.duration,
            len(c.values),
            c.mean,
            *(c.spread or (None,) * 3),
            _remark(c),
        )
        for c in record.channels
    )
    return Table(record.name, columns, rows)


def _remark(channel: Channel) -> str:
    return "dead" if channel.is_dead else f"{channel.missing:,} missing" if channel.missing else ""


def channel_figure(channel: Channel, raw: Channel, colour: str = "blue") -> Figure:
    """A channel, over its raw data if it was conditioned."""
    conditioned = channel is not raw
    series = (Series("Conditioned" if conditioned else "", channel.time, channel.values, colour=colour),)
    under = (Series("Raw", raw.time, raw.values, colour="grey"),) if conditioned else ()
    return Figure(channel.name, "Time [s]", f"[{channel.unit or NO_UNIT}]", under + series)


def overlay_figure(records: Sequence[Record], name: str) -> Figure:
    """One channel of several runs, in the unit of the first."""
    held = [(record.name, each) for record in records for each in record.channels if each.name == name]
    unit = held[0][1].unit
    factors = [units.factor(channel.unit, unit) for _, channel in held]
    series = (
        Series(run, channel.time, channel.values * factor, colour=cycled(n))
        for n, ((run, channel), factor) in enumerate(zip(held, factors, strict=True))
        if factor
    )
    return Figure(name, "Time [s]", f"[{unit or NO_UNIT}]", tuple(series))
