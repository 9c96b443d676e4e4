"""Which channel of a record holds the motion that was released."""

import math
from dataclasses import dataclass, replace

import numpy as np

from analysis.core import motions, units
from analysis.core.conditioning import detrend
from analysis.core.errors import InputError
from analysis.core.particulars import GRAVITY
from analysis.core.record import Channel, Record
from analysis.core.roles import motion_in
from analysis.core.wording import listing
from analysis.decay.find.free_decay import FreeDecay
from analysis.decay.find.rivals import LeadIn
from analysis.decay.find.search import find_decays
from analysis.decay.find.signal import Signal, prepare
from analysis.decay.settings import DecaySettings

SLIGHT = {"deg": 0.5, "m": 0.002}  # nobody releases a model from less
COUPLED = 2.0  # deg: a motion that grows out of rest and stays below this was set going by another
FAR_LARGER = 3.0
LARGE_HEEL = 50.0  # deg: a column with no name that swings further is more likely a load than an angle
NO_MOTION = 8  # what that costs its score: more than any difference in size can make up for
# How likely each motion is to be the one released. One point is worth a factor of two in size.
_PREFERENCE = {"roll": 3.0, "angle": 2.5, "pitch": 2.0, "heave": 2.0, None: 1.0, "derived": -2.0}
_HORIZONTAL = 1.5


@dataclass(frozen=True)
class ChannelDecays:
    signal: Signal
    decays: tuple[FreeDecay, ...]  # in order of time

    def main(self, near: float | None = None) -> FreeDecay:
        """The one that holds this time (s), or is nearest to it; else the one with the most motion."""
        if near is None:
            return max(self.decays, key=lambda decay: decay.stretch.energy)
        return min(self.decays, key=lambda decay: max(decay.start - near, near - decay.end))


@dataclass(frozen=True)
class _Refused:
    channel: Channel
    signal: Signal | None
    error: InputError


def find_in(signal: Signal, settings: DecaySettings) -> ChannelDecays:
    decays = find_decays(signal.samples, signal.unit, settings.start is not None, settings.end is not None)
    return ChannelDecays(signal, decays)


def choose(record: Record, settings: DecaySettings) -> tuple[list[ChannelDecays], tuple[str, ...]]:
    """The decays in the set channel, or in the likeliest one; and what there is to say about the choice.

    With `each_channel`, those of the channels like it are given too, all in the record's order.
    """
    channels = _candidates(record, settings)
    # A set unit is that of the channel that is chosen, so the choice is made without it.
    searching = settings if len(channels) == 1 else replace(settings, unit=None)
    found, refused = _search(record, channels, searching)
    best = max(found, key=lambda each: _score(each, found), default=None)
    if best is None:
        rest = [each.channel.name for each in refused[1:]]
        raise _with(refused[0].error, f" Nor is there a decay in {listing(rest)}." if rest else "")
    if culprit := next((each for each in refused if _is_bystander(best, each)), None):
        raise _with(
            culprit.error, f" {best.signal.channel.name} may show a decay; to analyse that, choose it (--channel)."
        )
    chosen = [each for each in found if each is best or (settings.each_channel and _is_alike(each, best))]
    rivals = [each.signal.channel.name for each in found if each not in chosen]
    if searching != settings:
        chosen = [find_in(prepare(each.signal.channel, record, settings), settings) for each in chosen]
    if len(channels) == 1 or chosen[1:]:
        return sorted(chosen, key=lambda each: record.channels.index(each.signal.channel)), ()
    if any(each is not best and _is_nameless(each.signal) for each in found) and _is_nameless(best.signal):
        doubt = (
            f"The columns have no names, and {listing(rivals)} also {'decay' if rivals[1:] else 'decays'}. "
            f"{best.signal.channel.name} was taken as the motion. If that is wrong, choose the channel (--channel)."
        )
        signal = replace(chosen[0].signal, warnings=(doubt, *chosen[0].signal.warnings))
        return [replace(chosen[0], signal=signal)], ()
    also = (
        f" {listing(rivals)} also {'decay' if rivals[1:] else 'decays'}; you can choose the channel (--channel)."
        if rivals
        else ""
    )
    return chosen, (f"{best.signal.channel.name} was picked as the decaying channel.{also}",)


def likeliest_channel(record: Record, settings: DecaySettings) -> Channel | None:
    """The set channel, or the first that would be tried: the one to show when there is no result."""
    named = [channel for channel in record.channels if settings.channel in (None, channel.name)]
    return min(named, key=rank, default=None)


def rank(channel: Channel) -> tuple[float, bool]:
    """A sort key that puts roll first, then the other motions."""
    return -_preference(channel), channel.is_dead


def _preference(channel: Channel) -> float:
    return _PREFERENCE.get(motion_in(channel), _HORIZONTAL)


def _candidates(record: Record, settings: DecaySettings) -> list[Channel]:
    if settings.channel is not None:
        return [record.channel(settings.channel)]
    others = {"angle": motions.TRANSLATIONS, "length": motions.ROTATIONS}.get(units.kind(settings.unit or "") or "", ())
    suited = [each for each in record.channels if motion_in(each) not in others]
    return sorted(suited or record.channels, key=rank)


def _search(
    record: Record, channels: list[Channel], settings: DecaySettings
) -> tuple[list[ChannelDecays], list[_Refused]]:
    found: list[ChannelDecays] = []
    refused = []
    for channel in channels:
        signal = None
        if found and not settings.each_channel and _is_outranked(channel, found):
            continue
        try:
            signal = prepare(channel, record, settings)
            if settings.each_channel or _could_win(signal, found):
                found.append(find_in(signal, settings))
        except InputError as error:
            refused.append(_Refused(channel, signal, error.within(record.name, f"channel {channel.name}")))
    return found, refused


def _with(error: InputError, more: str) -> InputError:
    return InputError(error.cause + more, error.source, error.place)


def _as_angle(size: float, unit: str, found: list[ChannelDecays]) -> float:
    """In deg. A length is set against that of a pendulum with the period of the record's rotation, as Froude would."""
    if unit != "m":
        return size
    period = 2 * min(found, key=lambda each: each.signal.unit != "deg").main().stretch.half_period
    return math.degrees(size / (GRAVITY * (period / (2 * math.pi)) ** 2))


def _relative_size(size: float, unit: str, found: list[ChannelDecays]) -> float:
    """Over the largest decay that it can be compared with; one if there is none."""
    sizes = [
        _as_angle(each.main().stretch.amplitude, each.signal.unit, found)
        for each in found
        if each.signal.unit in SLIGHT
    ]
    return _as_angle(size, unit, found) / max(sizes) if sizes and unit in SLIGHT else 1.0


def _is_outranked(channel: Channel, found: list[ChannelDecays]) -> bool:
    """A load or a rate has no size to set against a motion's, so its name decides before it is prepared."""
    is_sizeless = units.kind(channel.unit) not in (None, "angle", "length")
    return is_sizeless and _preference(channel) < max(_score(each, found) for each in found)


def _could_win(signal: Signal, found: list[ChannelDecays]) -> bool:
    """Searching is the costly part, so a channel is passed over once it cannot be the best."""
    if not found:
        return True
    size = _relative_size(signal.samples.spread, signal.unit, found)
    return _preference(signal.channel) + math.log2(size) >= max(_score(each, found) for each in found)


def _score(found: ChannelDecays, rivals: list[ChannelDecays]) -> float:
    """Name, size, and a clean start: the motion that was released starts first and at its largest."""
    decay, unit = found.main(), found.signal.unit
    is_slight = decay.stretch.amplitude < SLIGHT.get(unit, 0)
    is_late = decay.release > min(each.main().release for each in rivals) + 0.75 * decay.stretch.half_period
    faults = 2 * is_slight + is_late + (decay.lead_in is LeadIn.OSCILLATION) + 4 * decay.doubtful
    if _is_nameless(found.signal) and (not unit or decay.stretch.amplitude > LARGE_HEEL):
        faults += NO_MOTION
    return _preference(found.signal.channel) + math.log2(_relative_size(decay.stretch.amplitude, unit, rivals)) - faults


def _is_nameless(signal: Signal) -> bool:
    """Decide whether a file says nothing of a channel: no heading, no unit and no role."""
    channel = signal.channel
    return not (channel.label or channel.unit or signal.motion)


def _is_alike(found: ChannelDecays, best: ChannelDecays) -> bool:
    """The same motion from another source."""
    ours, theirs = found.main().stretch.amplitude, best.main().stretch.amplitude
    is_same = (found.signal.motion, found.signal.unit) == (best.signal.motion, best.signal.unit)
    return is_same and not found.main().doubtful and ours > theirs / FAR_LARGER


def _is_bystander(found: ChannelDecays, refused: _Refused) -> bool:
    """Whether a decay is only an echo of a likelier or larger motion, which itself gave none."""
    signal, decay = found.signal, found.main()
    size = _as_angle(decay.stretch.amplitude, signal.unit, [found])
    is_faint = decay.stretch.amplitude < SLIGHT.get(signal.unit, 0)
    is_coupled = is_faint or (decay.lead_in in (LeadIn.REST, LeadIn.OSCILLATION) and size < COUPLED)
    if _preference(refused.channel) > max(_preference(signal.channel), _HORIZONTAL):
        is_unnamed = signal.motion in (None, "derived") or signal.unit not in SLIGHT
        if is_faint or is_unnamed or decay.lead_in is LeadIn.OSCILLATION:
            return True
    other = refused.signal
    if not is_coupled or other is None or other.unit not in SLIGHT or other.motion in (None, "derived"):
        return False
    swing = float(np.ptp(detrend(other.samples.time, other.samples.values))) / 2  # a carriage's travel is no motion
    return _as_angle(swing, other.unit, [found]) > FAR_LARGER * size
