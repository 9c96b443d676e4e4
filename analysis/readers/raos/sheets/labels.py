"""What a header, title, sheet name or file name says about a curve."""

import re
import unicodedata
from dataclasses import dataclass, fields, replace
from functools import lru_cache

from analysis.core import units
from analysis.core.conventions import NORMALISATIONS, RESPONSES

_NUMBER = r"([-+]?\d+(?:[.,]\d+)?)"
DEGREES = r"(?:°|º|deg(?:rees?|s)?\b)"


def _words(pattern: str) -> re.Pattern[str]:
    """Whole words, where an underscore or a digit parts words too."""
    return re.compile(rf"(?<![^\W\d_])(?:{pattern})(?![^\W\d_])", re.I)


_RESPONSES = {
    "relative motion": _words(r"(?:vertical[ _])?rel(?:ative|\.)?[ _](?:vertical[ _])?motions?|vrm|rvm"),
    "VSF": _words(r"vsf|vertical[ _]shear(?:[ _]force)?"),
    "HSF": _words(r"hsf|(?:horizontal|lateral)[ _]shear(?:[ _]force)?"),
    "VBM": _words(r"vbm|vertical[ _]bending(?:[ _]moment)?"),
    "HBM": _words(r"hbm|(?:horizontal|lateral)[ _]bending(?:[ _]moment)?"),
    "TM": _words(r"tm|torsion(?:al)?(?:[ _]moment)?"),
    "surge": _words(r"surge|cavalement|(?:eta|η|xi|ξ|x)_?1|^x$"),
    "sway": _words(r"sway|embardée|(?:eta|η|xi|ξ|x)_?2|^y$"),
    "heave": _words(r"heave|pilonnement|tauchen|arfagem|(?:eta|η|xi|ξ|x)_?3|^z_?a?$"),
    "roll": _words(r"roll|roulis|rollen|rx|(?:eta|η|xi|ξ|x)_?4|^[φϕ]_?a?$"),
    "pitch": _words(r"pitch|tangage|stampfen|ry|(?:eta|η|xi|ξ|x)_?5|^(?:θ|theta)_?a?$"),
    "yaw": _words(r"yaw|lacet|gieren|rz|(?:eta|η|xi|ξ|x)_?6|^ψ_?a?$"),
}
_NOT_A_MOTION = _words(r"force|moment|acc(?:el(?:eration)?)?|vel(?:ocity)?|rate|added|damping|drift|excitation")
_SEAS = {
    45.0: _words(r"stern[ _-]quartering(?:[ _]seas?)?"),
    135.0: _words(r"bow[ _-]quartering(?:[ _]seas?)?"),
    180.0: _words(r"head[ _](?:seas?|waves?)|^head$|debout|^face$"),
    0.0: _words(r"following(?:[ _](?:seas?|waves?))?|^arrière$"),
    90.0: _words(r"beam[ _](?:seas?|waves?)|^beam$|travers"),
}
_SEA_BESIDE_ANGLE = re.compile(
    r"(?:bow|stern|quartering|oblique)[ _]seas?"
    r"|^(?:head|beam|quartering)(?=[\s(\[]*\0)|(?<=\0)[\s(]*(?:head|beam|quartering)\)?$",
    re.I,
)
_HEADING = re.compile(
    rf"(?<![^\W_])(?:(?:wave[ _])?(?:heading|direction)|hdg|dir|β|μ|χ"
    r"|(?:beta|mu|chi)(?=\s*[=:]|[\s_]*(?:\d*[05]\b|[\d.]+\s*(?:°|deg))))"
    rf"(?:\s*[\[(]\w*°?[\])])?[\s_:=]*{_NUMBER}\s*{DEGREES}?"
    rf"|(?<![^\W_])H_?(\d{{0,2}}[05])(?![\w.,])|(?<![\d.,])(-?\d+(?:[.,]\d+)?)[\s_]*(?:°|º|deg(?:rees?|s)?(?![^\W_]))",
    re.I,
)
_OTHER_ANGLE = re.compile(
    rf"(?:rudder|trim|heel|drift|fin|temp\w*)\b[a-z ]{{0,8}}[\s_:=]*{_NUMBER}\s*{DEGREES}|{_NUMBER}\s*°[CF]\b"
    rf"|{_NUMBER}\s*{DEGREES} (?:rudder|trim|heel|drift)(?: angle)?(?=\W*$)",
    re.I,
)
_FROUDE = re.compile(r"(?<![^\W_])(?:fn|fr|froude(?:[ _]n(?:umber|o\.?))?)[\s_:=]*(\d+[.,p]\d+|[.,]\d+|0\d*)", re.I)
_SPEED = re.compile(
    r"(?:(?<![^\W_])(?:speed|u|v|vs)[\s_:=]*)?(?<![\d.,])(\d+(?:[.,]\d+)?)[\s_]*(kn(?:ots?)?|kts?|m/s|km/h|ft/s)(?![\w/])",
    re.I,
)
_KEYED_SPEED = re.compile(r"speed\s*[\[(](kn(?:ots?)?|kts?|m/s|km/h|ft/s)[\])][\s:=]*(\d+(?:[.,]\d+)?)", re.I)
_OTHER_SPEED = re.compile(
    r"(?<![^\W_])(?:wind|current)(?:[ _](?:speed|velocity))?(?: of| at)?[\s_:=]*[\d.,]+[\s_]*(?:kn\w*|kts?|m/s|km/h)"
    r"|[\d.,]+ ?(?:kn\w*|kts?|m/s) (?:of )?(?:wind|current)(?! ?[:=\d])",
    re.I,
)
_AT_REST = _words(r"(?:zero|no)[ _-](?:forward[ _])?speed")
_STATION = re.compile(
    r"(?<![^\W_])(?:at[ _])?(?:(?:station|stn?|sect?(?:ion)?)[\s_.:=]*(\d+(?:[.,]\d+)?)"
    r"|(midships?|bow|stern))(?![^\W_])",
    re.I,
)
_MEASURED = _words(
    r"exp(?:eriment(?:s|al)?|t)?|efd|measure(?:d|ments?)|model[ _-]?tests?|tank[ _]tests?|^tests?$"
    r"|observ(?:ed|ations?)|essais?|versuch"
)
_FULL = _words(r"full[ _-]?scale|ship[ _]scale|échelle[ _]réelle|prototype")
_MODEL = _words(r"model[ _-]scale|échelle[ _]modèle")
_FILLER = _words(
    r"raos?|amp(?:l|litudes?)?|abs|mod(?:ulus)?|mag(?:nitude)?|responses?|réponses?|des|de|of|at|in|for|transfer|functions?"
    r"|values?|motions?|results?|data|table|sheet ?\d*|feuil ?\d*|tabelle ?\d*"
    r"|double|single|p-p|peak[ _-]to[ _-](?:peak|trough)|range|phases?|pha|ph|lead|lag|delay|advance|ε_?\d?"
    r"|^mean$|(?<=[. ])mean$"
    r"|non-?dim(?:ensional)?|per[ _](?:unit[ _])?wave"
    r"|unc(?:ertainty|ert)?|error|err|u95|(?:95 ?% ?)?ci|sd|std(?:ev)?"
)
PHASE = _words(r"phases?|pha|ph|eps(?:ilon)?|ε|arg")
REAL = _words(r"re(?:al)?(?:[ _]part)?")
IMAGINARY = _words(r"im(?:ag(?:inary)?)?(?:[ _]part)?")
UNCERTAINTY = re.compile(rf"{_words('unc(?:ertainty|ert)?|error|err|u95|ci').pattern}|±|\+/-", re.I)
DEVIATION = _words(r"sd|std(?:ev)?|st(?:andard|d?\.?) ?dev(?:iation)?|σ")
DOUBLE = _words(r"double|peak[ _-]to[ _-](?:peak|trough)|range|p-?p")
NARROW = {ord("−"): ord("-")} | {wide: wide - 0xFEE0 for wide in range(0xFF01, 0xFF5F)}  # East Asian keyboards
_UNIT_FORMS = (
    ("per 2πz/L", r"2(?:π|pi)[zζa]a?/l|l/\(?2(?:π|pi)"),
    ("per ρgzBL²", r"(?:ρ|rho)g[zζa]\w*?(?:bl2|l2b)|(?:ρ|rho)g(?:bl2|l2b)"),
    ("per ρgzBL", r"(?:ρ|rho)g"),
    ("per kz", r"(?:/|per)\(?(?:k[zζa]|(?:wave)?slope)|^(?:rad/rad|deg/deg|°/°|slope|k[zζa]a?)$"),
)


@dataclass(frozen=True, kw_only=True)
class Tags:
    """What is known of a curve; None or empty is not. `speed` is in m/s, and `unit` is a key of the normalisations."""

    source: str = ""
    response: str = ""
    station: str = ""
    heading: float | None = None
    froude: float | None = None
    speed: float | None = None
    unit: str = ""
    scale: str = ""

    def over(self, other: "Tags") -> "Tags":
        """These, with the other's where these have none. A speed and a Froude number stand or fall together."""
        own = {f.name: value for f in fields(self) if (value := getattr(self, f.name)) not in ("", None)}
        if own.keys() & {"froude", "speed"}:
            own |= {"froude": self.froude, "speed": self.speed}
        return replace(other, **own)


def is_measured(name: str) -> bool:
    return bool(_MEASURED.search(name))


def _float(text: str) -> float:
    return float(text.lower().replace(",", ".").replace("p", "."))


def _squeezed(text: str) -> str:
    return re.sub(r"[\s_*·×^.]", "", unicodedata.normalize("NFKC", text).lower())


def read_unit(text: str) -> str:
    """A normalisation; or a plain unit such as deg, "-" for non-dimensional, or empty."""
    squeezed = _squeezed(text).strip("[]") if text[:1] != "(" else _squeezed(text[1:-1])
    for unit, pattern in _UNIT_FORMS:
        if re.search(pattern, squeezed):
            return unit
    if squeezed in ("-", "1", "nd", "nondim", "non-dimensional", "nondimensional") or re.fullmatch(
        r"\w+/(?:(?:ζ|z|zeta)a?|a)", squeezed
    ):
        return "-"
    top, _, bottom = text.strip("[]() ").rpartition("/") if "/" in text else (text.strip("[]() "), "", "")
    top = "MN m" if top.replace(" ", "") in ("MNm", "MN.m", "MN·m") else units.symbol(top)
    if units.symbol(bottom) == "m" and f"{top}/m" in NORMALISATIONS:
        return f"{top}/m"
    if top == units.symbol(bottom) and units.kind(top) == "length":
        return "m/m"
    return (
        top
        if not bottom and (f"{top}/m" in NORMALISATIONS or top == "%")
        else text.strip("[]() ")
        if bottom and units.is_unit(top)
        else ""
    )


def response_named(text: str) -> str:
    """Our name for a response that a cell gives alone; any other name as it is."""
    tags, rest = read_label(text)
    return tags.response if tags.response and not rest else text


def speed_factor(unit: str) -> float:
    """To m/s."""
    others = {"km/h": 1 / 3.6, "kph": 1 / 3.6, "ft/s": 0.3048, "cm/s": 0.01, "mm/s": 0.001}
    return others.get(unit.lower(), 1852 / 3600 if unit.lower().startswith("k") else 1.0)


def without_speeds(text: str) -> str:
    """Text without the numbers that could be mistaken for a heading."""
    at_rest = re.compile(r"\b(?:speed|u|vs?)[\s:=]*0\b", re.I)
    for pattern in (at_rest, _OTHER_ANGLE, _KEYED_SPEED, _SPEED, _FROUDE):
        text = pattern.sub(";", text)
    return text


def read_label(label: str, zero_is_head: bool = False) -> tuple[Tags, str]:
    """What the text says, and the rest of it, which may be the name of a source.

    A sea that is only named, such as "head seas", gets the heading that it has where `zero_is_head` or not.
    """
    text = " ".join(label.translate(NARROW).split())
    found: dict[str, str | float] = {}

    def take(pattern: re.Pattern[str]) -> re.Match[str] | None:
        nonlocal text
        if match := pattern.search(text):
            text = f"{text[: match.start()]} \0 {text[match.end() :]}"
        return match

    text = _OTHER_SPEED.sub("\0", text)
    if take(_AT_REST):
        found["speed"] = 0.0
    if match := take(_KEYED_SPEED):
        found["speed"] = _float(match[2]) * speed_factor(match[1])
    text = _OTHER_ANGLE.sub("\0", text)
    if match := take(_SPEED):
        found["speed"] = _float(match[1]) * speed_factor(match[2])
    if match := take(_HEADING):
        found["heading"] = _float(next(group for group in match.groups() if group))
    if (match := re.search(r"(?<=[^\s\[(])\s*/\s*(?:\(?[kζρ][^\s\]]*|\(?A\)?)$", text)) and (
        text.count("(", 0, match.start()) == text.count(")", 0, match.start())
    ):  # θ/kζa
        found["unit"], text = read_unit("x" + match[0]), text[: match.start()]
    elif "/" in text and " " not in text and text[0] not in "[(" and read_unit(text) in NORMALISATIONS:
        found["unit"], text = read_unit(text), ""
    for part in re.findall(
        r"\[[^\]]*\]|\((?:[^()]|\([^()]*\))*\)|(?<=[ _,])(?i:per[ _]\S+(?: slope)?|\S*/\S+|deg|rad)$", text
    ):
        if "unit" not in found and (unit := read_unit(part)):
            found["unit"], text = unit, text.replace(part, " \0 ")
    if match := take(_FROUDE):
        digits = match[1]
        found["froude"] = _float(f"0.{digits[1:] or 0}" if digits.isdigit() else digits)  # Fn0275 in a file name
    for heading, pattern in _SEAS.items():
        if take(pattern):
            found.setdefault("heading", 180 - heading if zero_is_head else heading)
    if "heading" in found:
        take(_SEA_BESIDE_ANGLE)
    if match := take(_STATION):
        found["station"] = station_named(match[1] or match[2])
    for scale, pattern in (("full", _FULL), ("model", _MODEL)):
        if take(pattern):
            found["scale"] = scale
    text = text.strip(" \0")
    named = [response for response, pattern in _RESPONSES.items() if pattern.search(text)]
    if len(named) == 1 and (RESPONSES[named[0]] in ("force", "moment") or not _NOT_A_MOTION.search(text)):
        take(_RESPONSES[named[0]])
        found["response"] = named[0]
        if "heading" not in found and (match := re.search(r"\0[\s_-]*(\d{1,3})$", text)) and int(match[1]) % 5 == 0:
            found["heading"], text = float(match[1]), text[: match.start()]  # "Heave 180"
    pieces = _FILLER.sub("\0", text).split("\0")
    rest = " ".join(filter(None, (piece.strip(" _-–,;:=|/#±") for piece in pieces)))
    return Tags(**found), re.sub(r"\(\s*\)|\[\s*\]", "", rest).strip()  # type: ignore[arg-type]


def station_named(text: str) -> str:
    """St. 10 for "10", "St10" and "Station 10.0"; a word such as "bow" in lower case."""
    match = re.fullmatch(r"(?:station|stn?|sect?(?:ion)?)?[\s_.]*(\d+(?:[.,]\d+)?)", text.strip(), re.I)
    return (
        f"St. {_float(match[1]):g}"
        if match
        else ""
        if text.strip().lower() in ("cg", "cog", "-")
        else text.strip().lower()
    )


_ENCOUNTER = r"(?:rencontre|(?<!frequ)(?<!fréqu)enc(?:ounter)?)"
_OMEGA = r"(?:omega|ω|w|(?:circ(?:ular)?|ang(?:ular)?)freq(?:uency)?|pulsation)"


@lru_cache(4096)
def abscissa_named(label: str) -> tuple[str, bool] | None:
    """The abscissa that a header names, and whether its unit had to be assumed."""
    text = (
        _squeezed(label).replace("wavelength", "lambda").replace("λ", "lambda").replace("lpp", "l").replace("lwl", "l")
    )
    text = re.sub(r"(?:ship|model)length", "l", text)
    text = re.sub(r"wave|houle|incident|model|full-?scale|\[-?\]|\(-\)", "", text)
    met = bool(re.search(_ENCOUNTER, text) or re.match(r"(?:omega|ω|w|f|t)e(?![a-z])|(?:omega|ω|w)e(?=sqrt|√)", text))
    text = re.sub(r"^(omega|ω|w|f|t)(?:e|0|w)(?![a-z])|^(omega|ω|w)e(?=sqrt)", r"\1\2", re.sub(_ENCOUNTER, "", text))
    prefix = "encounter " if met else ""
    if re.fullmatch(
        rf"(?:{_OMEGA}|freq(?:uency)?)(?:(?:sqrt|√)?\(?l/?g\)?(?:\(?(?:05|1/2|1⁄2)\)?)?|nd|'|nondim\w*)", text
    ):
        return f"{prefix}omega*sqrt(L/g)", False
    if re.fullmatch(rf"{_OMEGA}2l/?g", text) and not met:
        return "omega^2*L/g", False
    for kind, pattern in (
        ("sqrt(L/lambda)", r"(?:sqrt|√)\(?l/?lambda\)?|\(l/lambda\)\(?(?:05|1/2|1⁄2)\)?"),
        ("lambda/L", r"lambda(?:/|over)?l|lw/l"),
        ("L/lambda", r"l(?:/|over)?lambda|l/lw"),
        ("kL", "kl"),
        ("kh", "kh"),
    ):
        if re.fullmatch(pattern, text):
            return kind, False
    match = re.fullmatch(r"(.*?)[,/]?[\[(]?(rad/s(?:ec)?|rads-?1?|r/s|1/s|hz|s|sec|secs|m)?[\])]?", text)
    for name, unit in ((text, ""), (match[1], match[2] or "") if match else ("", "")):
        if re.fullmatch(r"lambda", name) and unit in ("", "m"):
            return "lambda", False
        if re.fullmatch(r"(?:time)?period|période|periode|periodt|t", name) and unit in ("", "s", "sec", "secs"):
            return f"{prefix}period", False
        if re.fullmatch(rf"(?:freq(?:uency)?)?{_OMEGA}", name) and unit not in ("m", "s"):
            return f"{prefix}{'frequency' if unit == 'hz' else 'omega'}", False
        if re.fullmatch(r"f|freq(?:uency)?f?|fréquence|frequenz", name) and unit not in ("m", "s"):
            is_hertz = unit == "hz" or (name == "f" and not unit.startswith("r"))
            return f"{prefix}{'frequency' if is_hertz else 'omega'}", unit in ("", "1/s")
    return None
