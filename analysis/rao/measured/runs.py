"""What goes into, and comes out of, making RAOs from runs in waves."""

import math
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from analysis.core.arrays import Floats
from analysis.core.conditioning import check_window
from analysis.core.curve import Curve
from analysis.core.errors import BasinlabError, InputError, explain
from analysis.core.estimate import Estimate, check_confidence, estimate_dict, finite
from analysis.core.record import Record
from analysis.rao import waves
from analysis.stats.harmonic import Complexes

PROBES = ("auto", "fixed", "towed")
KINDS = ("auto", "regular", "irregular")
Window = tuple[float | None, float | None]


@dataclass(frozen=True)
class RunSettings:
    """The settings of the record of that `name`: its window (s), and its nominal wave's `period` (s) and `height` (m).

    `calibrations` are the names of those that the user has paired it with. None leaves the pairing to the evidence,
    and none at all takes the wave from its own probe.
    """

    name: str
    start: float | None = None
    end: float | None = None
    period: float | None = None
    height: float | None = None
    calibrations: tuple[str, ...] | None = None


@dataclass(frozen=True, kw_only=True)
class RaoSettings:
    """`wave` and `channels` are names. `speed` (m/s) and `heading` (deg, 180 for head seas) give the wave's own
    frequency.

    What `runs` say of a record replaces `start`, `end` and `period` (s). `probe` is the calibrations'. The run's own is
    `probe_x` forward and `probe_y` to port of the model (m). If it `falls_back`, a run that no calibration fits uses
    that.
    """

    wave: str | None = None
    channels: tuple[str, ...] = ()
    kind: str = "auto"
    start: float | None = None
    end: float | None = None
    runs: tuple[RunSettings, ...] = ()
    heading: float | None = None
    speed: float | None = None
    confidence: float = 0.95
    period: float | None = None
    probe: str = "auto"
    probe_x: float | None = None
    probe_y: float = 0.0
    falls_back: bool = False

    def __post_init__(self) -> None:
        check_confidence(self.confidence)
        check_window(self.start, self.end)
        numbers = self.speed, self.heading, self.probe_x, self.probe_y
        if self.kind not in KINDS or not math.isfinite(sum(filter(None, numbers))):
            raise BasinlabError("the waves are regular or irregular, and the speed and heading are finite numbers.")
        if self.probe not in PROBES or (self.period is not None and not 0 < self.period < math.inf):
            raise BasinlabError("a probe is fixed or towed, and a period is a positive number of seconds.")

    def with_likely_heading(self) -> tuple["RaoSettings", list[str]]:
        """Return these settings with head seas if they have a speed but no heading, and a warning of that guess."""
        if not self.speed or self.heading is not None:
            return self, []
        warning = (
            "The runs have a speed but no heading, so head seas are assumed for now. The wave frequency needs the "
            "heading (--heading)."
        )
        return replace(self, heading=180.0), [warning]

    def of(self, name: str) -> RunSettings:
        return next((each for each in self.runs if each.name == name), RunSettings(name))

    def window(self, name: str, default: bool = True) -> Window:
        own = self.of(name)
        return (self.start, self.end) if default and own.start is None and own.end is None else (own.start, own.end)

    def nominal(self, name: str) -> tuple[float | None, float | None]:
        return self.of(name).period or self.period, self.of(name).height

    def to_model(self, omega: Floats, depth: float | None) -> Complexes:
        """Factors that refer an RAO's phase from the wave at the probe to that at the model. `omega` is in rad/s."""
        if self.probe_x is None:
            return np.ones(len(omega), complex)
        if self.heading is None:
            raise BasinlabError("to refer the phases to the model takes the heading (--heading).")
        k, angle = waves.wave_number(omega, depth), math.radians(self.heading)
        downwave = self.probe_x * math.cos(angle) + self.probe_y * math.sin(angle)
        return np.asarray(np.exp(-1j * np.sign(omega - k * self.along) * k * downwave))

    @property
    def along(self) -> float:
        """The speed in the direction in which the waves travel."""
        if self.speed and self.heading is None:
            raise BasinlabError("with a speed, the wave frequency needs the heading (--heading).")
        return (self.speed or 0) * round(math.cos(math.radians(self.heading or 0)), 12)  # none at all in beam seas


@dataclass(frozen=True, kw_only=True)
class Point:
    """One response in one wave.

    `amplitude` is in `unit`, and `phase` a lead in degrees on the wave at its probe. Frequencies are in rad/s.
    `harmonics` are the second and third over the first. `wave_amplitude` is in m, and from the `calibrations` if there
    are any. Of a sea's overlapping points, only some are `is_scored`.

    `mean` is the mean in waves less that without them, in `mean_unit`. `mean_per_wave_squared` is that over the square
    of the wave amplitude, in `mean_unit` per m².
    """

    source: str
    response: str
    unit: str
    omega: float
    encounter: float
    amplitude: Estimate
    phase: Estimate | None = None
    window: tuple[float, float] | None = None
    wave_amplitude: float | None = None
    harmonics: tuple[float, ...] = ()
    coherence: float | None = None
    repeats: int = 1
    calibrations: tuple[str, ...] = ()
    is_scored: bool = True
    mean: Estimate | None = None
    mean_per_wave_squared: Estimate | None = None
    mean_unit: str = ""

    @property
    def calibration(self) -> str | None:
        """The calibration that is most like the run, if the wave is from any."""
        return next(iter(self.calibrations), None)

    @property
    def has_clear_mean(self) -> bool:
        """Whether the waves have moved its mean by more than the interval."""
        return self.mean is not None and abs(self.mean.value) > self.mean.half_width

    @property
    def is_faint(self) -> bool:
        """Its interval is over a quarter of its value, so that its phase may be that of noise."""
        return not self.amplitude.half_width < 0.25 * self.amplitude.value

    @property
    def label(self) -> str:
        """What names it among the excluded, whatever its window. A sea's points go by their frequency."""
        return f"{self.source}, {self.response}" + f" at {self.omega:.3g} rad/s" * (self.coherence is not None)

    def to_dict(self) -> dict[str, Any]:
        return vars(self) | {
            "amplitude": self.amplitude.to_dict(),
            "phase": self.phase.value if self.phase else None,
            "phase_interval": estimate_dict(self.phase),
            "harmonics": list(map(finite, self.harmonics)),
            "calibration": self.calibration,
            "mean": estimate_dict(self.mean),
            "mean_per_wave_squared": estimate_dict(self.mean_per_wave_squared),
        }


@dataclass(frozen=True, kw_only=True)
class RunWave:
    """The regular wave that a run was in: its own `period` (s) and its `amplitude` (m).

    It is from the `calibrations`, or from the run's own probe if there are none. `reason` gives the evidence for that
    in a sentence, and `is_doubtful` marks a pairing that the engineer should check.
    """

    period: float
    amplitude: float
    calibrations: tuple[str, ...] = ()
    reason: str = ""
    is_doubtful: bool = False


@dataclass(frozen=True, eq=False)
class Fit:
    """The `harmonics` of one channel of a run, in the SI `unit`, with phases from the start of the `window` (s)."""

    source: str
    channel: str
    omega: float
    window: tuple[float, float]
    harmonics: Complexes
    unit: str

    def __call__(self, time: Floats) -> Floats:
        angles = self.omega * (time[:, None] - self.window[0]) * np.arange(1, len(self.harmonics) + 1)
        return np.asarray(np.real(np.exp(1j * angles) @ np.nan_to_num(self.harmonics)))


@dataclass(eq=False)
class Gathered:
    """What a series of runs gives.

    `windows` (s) and `waves` are by the record's name. `problems` are about input that gave no point. `conventions` are
    those of the assumptions that a reader of the results needs, such as what the phases refer to. `subjects` name
    the run of each assumption that concerns only one.
    """

    points: list[Point] = field(default_factory=list)
    windows: dict[str, tuple[float, float]] = field(default_factory=dict)
    waves: dict[str, RunWave] = field(default_factory=dict)
    fits: list[Fit] = field(default_factory=list)
    problems: list[InputError] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    assumptions: list[str] = field(default_factory=list)
    conventions: list[str] = field(default_factory=list)
    subjects: dict[str, str] = field(default_factory=dict)

    def note_on(self, run: str, sentence: str) -> None:
        """Add an assumption that concerns only the run of that name."""
        self.assumptions.append(sentence)
        self.subjects[sentence] = run

    def assumptions_on(self, run: str) -> list[str]:
        """Return the assumptions that concern one run: its own, and then those of the whole series."""
        own = [each for each in self.assumptions if self.subjects.get(each) == run]
        return own + [each for each in self.assumptions if each not in self.subjects]

    def state_convention(self, sentence: str) -> None:
        """Add an assumption that belongs beside the results, in the report too."""
        self.assumptions.append(sentence)
        self.conventions.append(sentence)

    @contextmanager
    def attempt(self, name: str) -> Iterator[None]:
        """Turn whatever goes wrong with the record of that name into a problem, so that it stops nothing else."""
        try:
            yield
        except InputError as error:
            self.problems.append(error if error.source else error.within(name))
        except Exception as error:
            self.problems.append(InputError(explain(error), name))

    def to_dict(self) -> dict[str, Any]:
        notes = {"assumptions": self.assumptions, "warnings": self.warnings}
        return {"points": [point.to_dict() for point in self.points], "windows": self.windows, **notes}

    def curves(
        self, settings: RaoSettings, origin: str, excluded: Collection[str] = (), dense: bool = False
    ) -> tuple[Curve, ...]:
        """As an experiment, for a benchmark. `dense` keeps a sea's overlapping points too."""
        curves, points = [], [each for each in self.points if (dense or each.is_scored) and each.label not in excluded]
        for response, unit in dict.fromkeys((point.response, point.unit) for point in points):
            own = [point for point in points if (point.response, point.unit) == (response, unit)]
            rows = (
                (p.omega, p.amplitude.value, p.amplitude.half_width, p.phase.value if p.phase else np.nan) for p in own
            )
            x, amplitude, uncertainty, phase = np.array(list(rows)).T
            curves.append(
                Curve(
                    source="Experiment",
                    measured=True,
                    response=response,
                    unit=unit,
                    heading=settings.heading,
                    speed=settings.speed,
                    abscissa="omega",
                    x=x,
                    amplitude=amplitude,
                    uncertainty=uncertainty,
                    phase=phase if np.isfinite(phase).any() else None,
                    origin=origin,
                    places=tuple(p.label for p in own),
                )
            )
        return tuple(curves)


@dataclass(frozen=True, eq=False)
class WaveSeries:
    """A named series, with its RAOs and the records that went into them, calibrations included."""

    name: str
    settings: RaoSettings
    found: Gathered
    records: tuple[Record, ...]

    def curves(self, excluded: Collection[str] = (), dense: bool = False) -> list[Curve]:
        """A response that nowhere rises clear of its noise, as roll in head seas, is no curve."""
        settings = replace(self.settings, speed=self.settings.speed or 0.0)
        clear = {each.response for each in self.found.points if not each.is_faint}
        curves = self.found.curves(settings, self.name, excluded, dense)
        return [replace(each, scale="model") for each in curves if each.response in clear or not clear]
