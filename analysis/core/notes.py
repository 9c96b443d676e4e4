"""What there is to say about a result, as data.

An analysis gives its warnings as strings, which programs rely on. One that a setting can mend names that setting in
brackets, as the command line spells it: "give its window (--start, --end)". Here they become notes, which each front
end shows in its own way.
"""

import re
from collections.abc import Container, Iterable
from dataclasses import dataclass, replace
from typing import Literal

from analysis.core.wording import count

Severity = Literal["error", "warning", "assumption"]

# Each setting that a note may name, and what the window calls it.
SETTINGS = {
    **dict.fromkeys(
        ("rate", "time-column", "header-row", "encoding", "ulen", "wamit-frequencies", "metric"), "Import settings"
    ),
    **dict.fromkeys(("start", "end"), "Window"),
    **dict.fromkeys(("heading", "speed", "period", "wave-record", "log"), "Test matrix"),
    **dict.fromkeys(("volume", "gm", "kg"), "Loadings"),
    **dict.fromkeys(("length", "beam", "depth", "scale"), "Particulars"),
    "channel": "Channel",
    "unit": "Unit",
    **dict.fromkeys(("despike", "low-pass"), "Conditioning"),
    "trim": "Suggested windows",
    "wave": "Wave channel",
    "probe": "Probe",
    "probe-x": "Probe position",
    "calibration": "Calibration",
    "exposure": "Exposure",
    "reference": "Reference",
    "nearest-speed": "Nearest speed",
    "body": "Body",
    "keep-points": "Points",
    "draught": "Draught",
    "z-down": "Axes",
    "lcg": "LCG",
    "method": "Method",
    **dict.fromkeys(("stations", "waterlines"), "Import settings"),
    "roll-damping": "Roll damping",
}
_FLAG = rf"--({'|'.join(sorted(SETTINGS, key=len, reverse=True))})(?![\w-])"
_BRACKETS = re.compile(rf" \({_FLAG}[^()]*\)")
_BARE = re.compile(rf"(?<= ){_FLAG}")  # as in the warnings that a project of format 1 holds
_PARTICULAR = re.compile(r'"[^"]*"|(?<!\S)[^\s\d]*+\d\S*')


@dataclass(frozen=True)
class Note:
    """Notes of one `kind` say the same of different subjects. `others` are the subjects of those folded into this."""

    kind: str
    subject: str
    severity: Severity
    sentence: str
    setting: str = ""
    others: tuple[str, ...] = ()

    @classmethod
    def of(cls, text: str, severity: Severity = "warning", subject: str = "") -> "Note":
        named = _BRACKETS.search(text) or _BARE.search(text) if "--" in text else None
        sentence = _BARE.sub(r"\1", _BRACKETS.sub("", text)) if named else text
        # Where a sentence opens with its case, as in "Heave, 180°: no speed matches", the case is no part of the kind.
        case, colon, rest = sentence.partition(": ")
        general = rest if colon and len(case) < 80 and re.search(r"[\d,]|\.\w", case) else sentence
        return cls(_PARTICULAR.sub("#", general), subject, severity, sentence, named[1] if named else "")

    @property
    def text(self) -> str:
        """With its subject, and the number of its like."""
        own = f"{self.subject}: {self.sentence}" if self.subject else self.sentence
        return f"{own} Likewise in {count(len(self.others), 'more case')}." if self.others else own

    def for_client(self) -> "Note":
        """Without the advice, which is for whoever can change the setting."""
        sentences = re.split(r"(?<=[a-z\d)%°]\.) (?=[A-Z])", self.sentence)
        kept = [each for n, each in enumerate(sentences) if not (n and _ADVICE.match(each))]
        return replace(self, sentence=" ".join(kept), setting="")


_ADVICE = re.compile(
    r"If (?:so|not|that is|they|it is|one is|there is|reflections)|(?:Set|Give|Say|Choose|Pick|Check|Use|Try|To give) "
)


def for_command(text: str, options: Container[str]) -> str:
    """For a command with these options, spelt as in Python. A setting that it lacks is sent to where it can be made."""

    def place(named: re.Match[str]) -> str:
        if named[1].replace("-", "_") in options:
            return named[0]
        return " (in the test log)" if named[1] in ("heading", "speed", "period") else " (in the desktop application)"

    return _BRACKETS.sub(place, text)


def notes_of(
    errors: Iterable[object] = (), warnings: Iterable[str] = (), assumptions: Iterable[str] = (), subject: str = ""
) -> list[Note]:
    groups: tuple[tuple[Severity, Iterable[object]], ...] = (
        ("error", errors),
        ("warning", warnings),
        ("assumption", assumptions),
    )
    return [Note.of(str(text), severity, subject) for severity, texts in groups for text in texts]


def folded(notes: Iterable[Note], least: int = 3) -> list[Note]:
    """With each kind that has `least` notes or more as its first. Nothing is said twice."""
    kinds: dict[tuple[str, str], list[Note]] = {}
    for note in dict.fromkeys(notes):
        kinds.setdefault((note.severity, note.kind), []).append(note)
    shown = []
    for first, *rest in kinds.values():
        is_many = len(rest) + 1 >= least
        shown += [replace(first, others=tuple(each.text for each in rest))] if is_many else [first, *rest]
    return shown
