"""The programme as it stands: each run with what is known of it, and the conditions that like runs form."""

import math
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import PurePath

from analysis.core import typed
from analysis.core.errors import BasinlabError
from analysis.core.froude import KNOT, Renamed, Scaling
from analysis.core.motions import SIX
from analysis.core.particulars import Particulars
from analysis.core.wording import listing
from analysis.decay.damping.repeats import OTHER_PERIOD, have_other_speeds
from analysis.project.model import Run
from analysis.project.programme.facts import IN_WAVES, KINDS, Facts, Loading
from analysis.project.programme.logged import Logged
from analysis.project.programme.recognition import Recognition
from analysis.rao.measured.runs import RunWave

# As factors. A short record's Hs and Tp scatter by a tenth or so about the sea's own.
SAME_STATED_SEA, SAME_MEASURED_SEA = 1.02, 1.3
ROUGH_PERIOD = 0.5  # relative, over the square of the number of cycles: a fifth for a decay that dies in 1.5
SAME_HEADING = 2.0  # deg
ODD_HEIGHT = 1.7  # a wave maker misses by less; an amplitude logged as a height, by more
_TITLES = {"decay": "Decay", "regular": "Regular waves", "irregular": "Irregular waves", "calm": "Calm water"}


@dataclass(frozen=True)
class Entry:
    """A run, with the `facts` that stand: the user's, else the log's, else those `recognised`."""

    run: Run
    facts: Facts
    origins: dict[str, str]
    recognised: Recognition | None
    remark: str

    @property
    def is_regular(self) -> bool:
        is_calibration = self.facts.kind == "calibration" and self.recognised is not None
        return self.facts.kind == "regular" or bool(is_calibration and self.recognised and self.recognised.is_regular)

    @property
    def sea_window(self) -> tuple[float | None, float | None]:
        """Its window (s) in a sea: the user's edges, or else those that leave out the calm before and after."""
        start, end = self.run.start, self.run.end
        if self.recognised is None or (start is not None and end is not None):
            return start, end
        first, last = self.recognised.sea_window
        if start is None and first is not None and (end is None or first < end):
            start = first
        if end is None and last is not None and (start is None or start < last):
            end = last
        return start, end

    @property
    def is_usable(self) -> bool:
        """A run that the user has put in a condition is tried, whatever its data look like."""
        return self.facts.kind != "unusable" or (bool(self.run.condition) and self.origins["kind"] == "its data")

    @property
    def reason(self) -> str:
        seen = self.recognised
        if self.origins.get("kind", "its data") == "its data":
            return seen.reason if seen else ""
        doubt = (
            f" By its data it is {seen.facts.kind}: {seen.reason}"
            if seen and seen.facts.kind != self.facts.kind
            else ""
        )
        return f"From {self.origins['kind']}.{doubt}"

    @cached_property
    def measured_otherwise(self) -> dict[str, float]:
        """The speed (m/s) and the wave height (m) that its channels show, where they are far from those stated."""
        facts, seen, others = self.facts, self.recognised, {}
        if seen is None:
            return {}
        speed = seen.facts.speed if seen.origins.get("speed", "").startswith("the channel") else None
        if speed is not None and facts.speed is not None and not _is_same_speed(speed, facts.speed):
            others["speed"] = speed
        if seen.height and facts.kind in IN_WAVES and not _is_near(seen.height, facts.height, ODD_HEIGHT):
            others["height"] = seen.height
        return others

    @cached_property
    def folder(self) -> str:
        """Where nothing names the loading, the folder may stand for it, or for a change to the model."""
        return "" if self.facts.loading else PurePath(self.run.data.raw.path).parent.name


@dataclass(frozen=True)
class Condition:
    """Runs that repeat each other; in regular waves, a series at one speed and heading."""

    name: str
    entries: tuple[Entry, ...]

    @cached_property
    def kind(self) -> str:
        kinds = Counter(entry.facts.kind for entry in self.entries if entry.facts.kind)
        return str(kinds.most_common(1)[0][0]) if kinds else ""

    @property
    def lead(self) -> Entry:
        return next((entry for entry in self.entries if entry.facts.kind == self.kind), self.entries[0])

    @property
    def facts(self) -> Facts:
        return self.lead.facts

    @property
    def included(self) -> list[Entry]:
        return [entry for entry in self.entries if entry.run.included and entry.is_usable]

    @property
    def keys(self) -> list[int]:
        return [entry.run.key for entry in self.entries]


@dataclass(frozen=True, eq=False)
class Programme:
    entries: dict[int, Entry] = field(default_factory=dict)
    conditions: tuple[Condition, ...] = ()
    loadings: tuple[Loading, ...] = ()
    logged: Logged = field(default_factory=Logged)

    @cached_property
    def condition_of(self) -> dict[int, Condition]:
        return {key: condition for condition in self.conditions for key in condition.keys}

    def condition(self, name: str | None) -> Condition | None:
        return next((each for each in self.conditions if each.name == name), None)

    def named(self, name: str) -> Condition:
        return next(each for each in self.conditions if each.name == name)

    def loading(self, name: str | None) -> Loading:
        return next((each for each in self.loadings if each.name.casefold() == (name or "").casefold()), Loading(""))

    def of_kind(self, *kinds: str) -> list[Entry]:
        return [entry for entry in self.entries.values() if entry.facts.kind in kinds]

    def naming(self, scaling: Scaling | None) -> Scaling | None:
        """With the conditions' names for the ship. One that the user has worded stays."""
        names = [
            Renamed(_title(each.lead, by_folder), _title(each.lead, by_folder, scaling))
            for each in self.conditions
            for by_folder in (True, False)
            if each.name.startswith(_title(each.lead, by_folder))
        ]
        # The legends of decays leave out the kind.
        of_decays = [own for own in names if re.search("decay, .+,", own.model, re.I)]
        names += [Renamed(own.model.partition(", ")[2], own.ship.partition(", ")[2]) for own in of_decays]
        return scaling and replace(scaling, names=tuple(dict.fromkeys(n for n in names if n.model != n.ship)))

    @property
    def doubts(self) -> list[str]:
        """What is stated stands, but a log at full scale, or a row out of step, must not pass unnoticed."""
        doubts = []
        for name, what, unit in (("speed", "speed", "m/s"), ("height", "wave height", "m")):
            odd = [each for each in self.entries.values() if each.run.included and name in each.measured_otherwise]
            if odd:
                stated, measured = getattr(odd[0].facts, name), odd[0].measured_otherwise[name]
                more = f" Likewise in {listing([each.run.name for each in odd[1:]])}." if odd[1:] else ""
                doubts.append(
                    f"{odd[0].run.name} is taken to have a {what} of {stated:.3g} {unit} at model scale, from "
                    f"{odd[0].origins[name]}, but its channels show {measured:.3g} {unit}.{more}"
                )
        return doubts + self._without_speed()

    def _without_speed(self) -> list[str]:
        """In waves, a speed that is missed turns the frequency of encounter into the wave's own."""
        in_waves = [each for each in self.of_kind("regular", "irregular") if each.run.included]
        others = "others in waves have one" if any(each.facts.speed for each in in_waves) else ""
        lacking = {each.run.name: each.recognised for each in in_waves if each.facts.speed is None}
        signs = {name: sign for name, seen in lacking.items() if (sign := (seen and seen.sign_of_speed) or others)}
        more = f" Likewise {listing(list(signs)[1:])}." if len(signs) > 1 else ""
        return [
            f"{name} is taken as having no speed, but {sign}.{more} Give the speed (--speed)."
            for name, sign in list(signs.items())[:1]
        ]

    def to_list(self, waves: Mapping[str, RunWave]) -> list[dict[str, object]]:
        """Return the JSON of each run. `waves` are the regular ones that runs were in, by the run's name."""
        return [
            {
                "source": entry.run.name,
                **vars(entry.facts),
                "condition": self.condition_of[key].name if key in self.condition_of else None,
                "included": entry.run.included,
                "reason": entry.reason,
                "remark": entry.remark,
                "calibrations": waves[entry.run.name].calibrations if entry.run.name in waves else (),
            }
            for key, entry in self.entries.items()
        ]


def programme_of(
    runs: Sequence[Run],
    recognised: Mapping[int, Recognition],
    logged: Logged,
    loadings: Sequence[Loading],
    particulars: Particulars,
) -> Programme:
    entries = {run.key: _entry(run, recognised.get(run.key), logged, particulars) for run in runs}
    named = {name.casefold(): Loading(name) for entry in entries.values() if (name := entry.facts.loading)}
    named |= logged.loadings
    for own in loadings:
        named[own.name.casefold()] = own.over(named.get(own.name.casefold(), own))
    return Programme(entries, _conditions(list(entries.values())), tuple(named.values()), logged)


def _entry(run: Run, seen: Recognition | None, logged: Logged, particulars: Particulars) -> Entry:
    facts, origins = (seen.facts, dict(seen.origins)) if seen else (Facts(), {})
    if seen and seen.written_speed:
        try:
            facts = replace(facts, speed=typed.speed(seen.written_speed, particulars))
        except BasinlabError:  # knots with no scale are converted as they stand; Fn with no length is no speed
            number, _, unit = seen.written_speed.partition(" ")
            facts = replace(facts, speed=float(number) * KNOT if unit == "kn" else None)
            origins["speed"] += ", as written"
    for said, origin in ((logged.facts.get(run.key), "the test log"), (run.facts, "the user")):
        if said and (given := [name for name, value in vars(said).items() if value is not None]):
            facts, origins = said.over(facts), origins | dict.fromkeys(given, origin)
    return Entry(run, facts, origins, seen, run.remark or logged.remarks.get(run.key, ""))


def _is_same_speed(first: float, second: float) -> bool:
    """A carriage's channel may count either way."""
    return math.isclose(abs(first), abs(second), rel_tol=0.1, abs_tol=0.05)


def _is_near(first: float | None, second: float | None, factor: float) -> bool:
    return not first or not second or abs(math.log(first / second)) <= math.log(factor)


def _share_a_period(decay: Recognition, other: Recognition) -> bool:
    """Tell whether two decays may be of one model. A decay of few cycles gives its period only roughly."""
    cycles = [(each.window[1] - each.window[0]) / each.period for each in (decay, other) if each.window and each.period]
    roughness = ROUGH_PERIOD / max(min(cycles, default=math.inf), 1.5) ** 2
    return _is_near(decay.period, other.period, 1 + OTHER_PERIOD + roughness)


def _family(entry: Entry) -> tuple[object, ...]:
    """What like runs share exactly."""
    facts, seen = entry.facts, entry.recognised or Recognition(facts=Facts(), reason="")
    if facts.kind == "calibration":
        return facts.kind, entry.is_regular, None if entry.is_regular else seen.lead.casefold()
    own: tuple[object, ...] = (seen.motion or "roll", seen.is_simulation) if facts.kind == "decay" else ()
    if facts.kind == "regular" and not facts.loading:  # another rig's runs are no part of this series
        own = (seen.probe.casefold(),)
    return facts.kind, (facts.loading or "").casefold(), entry.folder, facts.speed is None, facts.heading is None, *own


def _are_alike(entry: Entry, other: Entry) -> bool:
    """Of one family."""
    ours, theirs, seen, their_seen = entry.facts, other.facts, entry.recognised, other.recognised
    if ours.kind == "calibration" and entry.is_regular:
        return True
    turn = abs(((ours.heading or 0) - (theirs.heading or 0) + 180) % 360 - 180)
    if have_other_speeds(ours.speed, theirs.speed) or (turn > SAME_HEADING and ours.kind != "decay"):
        return False
    if ours.kind == "decay":  # a stray in a named loading stays, for the pool to name it
        return bool(ours.loading) or not (seen and their_seen) or _share_a_period(seen, their_seen)
    if ours.kind not in ("irregular", "calibration"):
        return True
    if seen and their_seen and seen.lead.casefold() != their_seen.lead.casefold() and not ours.loading:
        return False
    for name in ("period", "height"):
        stated = getattr(ours, name), getattr(theirs, name)
        measured = getattr(seen, name, None), getattr(their_seen, name, None)
        if not (_is_near(*stated, SAME_STATED_SEA) if all(stated) else _is_near(*measured, SAME_MEASURED_SEA)):
            return False
    return True


def _conditions(entries: list[Entry]) -> tuple[Condition, ...]:
    """A run that the user has not placed joins the first condition of like runs, whether the user made it or not."""
    placed: dict[str, list[Entry]] = {}
    for entry in entries:
        if entry.run.condition:
            placed.setdefault(entry.run.condition, []).append(entry)
    families: dict[tuple[object, ...], list[list[Entry]]] = {}
    for group in placed.values():
        families.setdefault(_family(group[0]), []).append(group)
    formed: list[list[Entry]] = []
    for entry in entries:
        if not entry.run.condition and entry.facts.kind not in (None, "unusable"):
            groups = families.setdefault(_family(entry), [])
            if (own := next((group for group in groups if _are_alike(entry, group[0])), None)) is None:
                groups.append(own := [])
                formed.append(own)
            own.append(entry)
    folders = {kind: {group[0].folder for group in formed if group[0].facts.kind == kind} for kind in KINDS}
    for group in formed:
        title = _title(group[0], len(folders[str(group[0].facts.kind)]) > 1)
        name, number = title, 1
        while name in placed:
            name = f"{title} ({(number := number + 1)})"
        placed[name] = group
    conditions = [
        Condition(name, tuple(sorted(group, key=lambda each: each.run.key))) for name, group in placed.items()
    ]
    return tuple(sorted(conditions, key=lambda each: each.entries[0].run.key))


def _title(entry: Entry, by_folder: bool, scaling: Scaling | None = None) -> str:
    size = scaling.scale if scaling else 1.0
    unit, pace = ("kn", size**0.5 / KNOT) if scaling else ("m/s", 1.0)
    facts, motion = entry.facts, entry.recognised.motion if entry.recognised else ""
    if facts.kind == "calibration" and entry.is_regular:
        return "Wave calibration"
    is_sea = facts.kind in ("irregular", "calibration")
    title = f"{motion.capitalize()} decay" if facts.kind == "decay" and motion in SIX else _TITLES.get(str(facts.kind))
    title = title or "Sea calibration"
    says_more = by_folder and entry.folder.casefold() not in title.casefold().split()
    parts = (
        title,
        facts.loading or (entry.folder if says_more else ""),
        "" if facts.speed is None else f"{facts.speed * pace:.3g} {unit}",
        "" if facts.heading is None or facts.kind == "decay" else f"{facts.heading:g}°",
        f"Hs {facts.height * size:.3g} m" if is_sea and facts.height else "",
        f"Tp {facts.period * size**0.5:.3g} s" if is_sea and facts.period else "",
    )
    return ", ".join(filter(None, parts))
