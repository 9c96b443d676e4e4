"""What format a file is in, by its content. A listing may state that anywhere, so all of it is weighed."""

import re
from collections import Counter
from dataclasses import dataclass

from analysis.core.errors import InputError
from analysis.readers.tables.grid import spread

# The module that reads each format, and how its files begin.
_BINARY = {
    "records.tdms": rb"TDSm",
    "records.hdf5": rb"(?s)(?:.{512}|.{1024}|.{2048})?\x89HDF\r\n",
    "records.matlab": rb"MATLAB \d",
    "records.catman": rb"(?s)[\x92-\x9f]\x13...\0",  # file versions from 5010
    "records.openfast": rb"(?s)(?:[\x01-\x03]\0|\x04\0.\0)..\0\0.{3}[\0-\x07]",
}
_FOREIGN = {
    "a netCDF file that is not Capytaine's": rb"CDF[\x01\x02\x05]",
    "an ASAM MDF file": rb"MDF {5}\d|UnFinMF ",
    "an imc FAMOS file": rb"\|CF,\d",
    "a Dewesoft file": rb"MULTI_STREAM_FILE",
    "a Parquet file": rb"PAR1",
    "a NumPy array": rb"\x93NUMPY",
    "an SQLite database": rb"SQLite format 3",
    "a WAV or AVI file": rb"(?s)RIFF....(?:WAVE|AVI )",
    "a PDF document": rb"%PDF-",
    "a picture": rb"\x89PNG|\xff\xd8\xff|GIF8[79]a",
    "a packed archive": rb"\x1f\x8b\x08|7z\xbc\xaf|Rar!\x1a",
    "the index of a TDMS file": rb"TDSh",
}
_BINARY_BY_NAME = {
    "an OrcaFlex binary file": r"\.(?:sim|owr|owd)$",
    "a Qualisys project capture": r"\.qtm$",
    "a C3D capture": r"\.c3d$",
}
_E = r" +-?\d*\.\d+E[-+]\d+"
_WAMIT_ROWS = re.compile(rf"\A(?:.*WAMIT.*\n)?(?: *-?\d*\.\d+E[-+]\d+{_E} +\d+(?:{_E}){{4}} *\n){{2}}")
_WAMIT_OTHERS = {
    "added mass and damping": r"1",
    "exciting forces": r"[23](?:fk|sc)?",
    "pressures or velocities on the body": r"5(?:p|v[xyz])?",
    "wave elevations, pressures or velocities at field points": r"6(?:p|v[xyz])?",
    "drift forces": r"[789]",
    "second-order forces": r"1[0-5][sd]",
    "hydrostatic stiffness": r"hst",
}
RECORD_SHARE = 0.9  # of the lines, which in a record are rows of equally many numbers


def _words_of(text: str) -> bytes:
    """Without its numbers, a record is short enough to search many times."""
    return text.encode(errors="replace").translate(None, b"0123456789.,-\n")


@dataclass(frozen=True)
class _Signature:
    """`keys` are looked for first, since that is quick. A `banner` only names the program, as a record's title may."""

    format: str
    keys: tuple[str, ...]
    pattern: str
    banner: bool = False

    def is_in(self, text: str, words: bytes) -> bool:
        return any(_words_of(key) in words for key in self.keys) and bool(re.search(self.pattern, text))


_LISTINGS = (
    _Signature("records.lvm", ("LabVIEW",), r"\ALabVIEW Measurement"),
    _Signature("records.openfoam_log", ("Orientation: (",), r"(?m)^[ \t]+Centre of \w+: \(.*\n[ \t]+Orientation: \("),
    _Signature("raos.solvers.veres", ("VERES",), r"\A.*MOTION TRANSFER FUNCTIONS.*VERES"),
    _Signature("raos.solvers.hydrostar", ("#RAOTYPE",), r"(?m)^#RAOTYPE"),
    _Signature("raos.solvers.orcaflex", ("OrcaFlex", "VesselTypes:"), r"(?m)^# Program: OrcaFlex|^VesselTypes:"),
    _Signature("raos.solvers.orcaflex_text", ("WP", "WF"), r"(?m)^\W*W(?:P|FH|FR)(?:[\s,;]+\S+)*?[\s,;]+R?[XYZ]A\b"),
    _Signature("raos.solvers.pdstrip", ("circ. freq", "designate"), r"ave circ\. frequency|designate directions forw"),
    _Signature("raos.solvers.aqwa", ("R.A.O.S", "Solver Unit"), r"R\.A\.O\.S-VARIATION|Hydrodynamic Solver Unit Sys"),
    _Signature("raos.solvers.wamit_listing", ("Mod[RAO", "Output from  WAMIT"), r"Mod\[RAO\(I\)\]|Output from  WAMIT"),
    _Signature("raos.solvers.nemoh", ("|X|",), r"\|X\| \(m/m\).*ang\("),
    _Signature("raos.solvers.pdstrip", ("PDSTRIP",), r"\A[^\n]{0,80}PDSTRIP[^,;\t\n]*\n(?s:.*)Input data", banner=True),
    _Signature("raos.solvers.aqwa", ("JOB ", "A Q W A", "AQWA-"), r"JOB +\w+ +LINE|A Q W A|AQWA-LINE", banner=True),
    _Signature("raos.solvers.wamit_listing", ("WAMIT  V",), r"WAMIT  Version", banner=True),
)
_FOREIGN_LISTINGS = (
    _Signature("a VERES file of forces or coefficients; the motions are in .re1", ("VERES",), r"\A.*- VERES Version"),
    _Signature(
        "a NEMOH file of forces or coefficients; the motions are in RAO.dat",
        ("VARIABLES=",),
        r'(?s)\A\W*VARIABLES="(?:w \(rad/s\)|f \(Hz\)|T \(s\))".*(?:abs\(F|"A +\d)',
    ),
    _Signature("a MOSES listing", ("MOSES",), r"\*\*\* +MOSES +\*\*\*"),
    _Signature("a WADAM listing", ("WADAM", "W A D A M"), r"W A D A M|Wave Analysis by Diffraction and Morison", True),
    _Signature("a Sesam results file", ("WDRESREF",), r"(?m)^WDRESREF"),
    _Signature("an OrcaWave model", ("OrcaWave",), r"(?m)^# Program: OrcaWave"),
)


def binary_format(head: bytes, name: str) -> str:
    """The module that reads it; empty for text or a workbook. Raises InputError for one that is known but not read."""
    if head.startswith(b"CDF") and b"_dof" in head:
        return "raos.solvers.capytaine"
    if module := next((module for module, pattern in _BINARY.items() if re.match(pattern, head)), None):
        return module
    foreign = [what for what, pattern in _FOREIGN.items() if re.match(pattern, head)]
    foreign += [what for what, pattern in _BINARY_BY_NAME.items() if re.search(pattern, name, re.I) and b"\0" in head]
    if foreign:
        raise InputError(f"this is {foreign[0]}, which Basinlab does not read. Export the data as text or Excel.")
    return ""


def text_format(text: str, name: str) -> str:
    """The same for text; empty for a table."""
    words = _words_of(text)
    for listing in _LISTINGS:
        if listing.is_in(text, words) and not (listing.banner and _is_one_table(text)):
            return listing.format
    for listing in _FOREIGN_LISTINGS:
        if listing.is_in(text, words) and not (listing.banner and _is_one_table(text)):
            raise InputError(f"this is {listing.format}. Basinlab does not read it.")
    head, suffix = text[:2000], name.lower().rpartition(".")[2]
    # WAMIT's numeric files differ by their names alone. Each has a column of mode or point numbers among its reals.
    if re.match(rf"(?:.*WAMIT.*\n)?(?=.*\dE[-+]\d)(?:{_E})* +\d+ [-+.\dE ]+\n", head):
        for holds, pattern in _WAMIT_OTHERS.items():
            if re.fullmatch(pattern, suffix):
                raise InputError(f"this is WAMIT's file of {holds}. The motions are in the one that ends in .4.")
    return "raos.solvers.wamit" if _WAMIT_ROWS.match(head) else ""


def _is_one_table(text: str) -> bool:
    lines = [line for line in spread(text.split("\n")) if line.strip()]
    widths = Counter(len(line.split()) for line in lines if re.fullmatch(r"[-+\d\s.,;:eE]+", line))
    return max(widths.values(), default=0) > RECORD_SHARE * len(lines)
