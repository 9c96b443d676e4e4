"""The same curves, saved in each layout, give the same scores."""

import math

import numpy as np
import openpyxl
import pytest

from analysis.project.loading import load_raos
from analysis.readers.raos.sheets.labels import Tags, abscissa_named, read_label

W = np.array([0.4, 0.5, 0.6, 0.75, 0.9, 1.1])
SOURCES, HEADINGS, RESPONSES = ("Experiment", "Alpha", "Beta 2"), (90, 180), ("heave", "pitch")
UNIT = {"heave": "m/m", "pitch": "deg/m"}


def rao(source, response, heading):
    shift = 0.03 * SOURCES.index(source) + heading / 2000
    return np.round(np.exp(-(((W - 0.35 - shift) / 0.5) ** 2)) * (1 if response == "heave" else 0.8 + W), 6).tolist()


def rows(*columns):
    return [list(row) for row in zip(*columns, strict=True)]


def label(response):
    return f"{response.capitalize()} [{UNIT[response]}]"


def long_table(name, x):
    body = [
        [s, r, h, a, b, UNIT[r]]
        for s in SOURCES
        for r in RESPONSES
        for h in HEADINGS
        for a, b in zip(x, rao(s, r, h), strict=True)
    ]
    return [["source", "response", "heading", name, "amplitude", "unit"], *body]


def by_code(r, h):
    return [["ω [rad/s]", *SOURCES], *rows(W, *(rao(s, r, h) for s in SOURCES))]


def by_response(s, h):
    return [["Frequency (Hz)", *map(label, RESPONSES)], *rows(W / 2 / math.pi, *(rao(s, r, h) for r in RESPONSES))]


def merged(h):
    top = [None, SOURCES[0], None, SOURCES[1], None, SOURCES[2], None]
    return [
        top,
        ["Period [s]", *map(label, RESPONSES * 3)],
        *rows(2 * math.pi / W, *(rao(s, r, h) for s in SOURCES for r in RESPONSES)),
    ]


def in_parts(s, h):
    names = [f"{r} {part} [{UNIT[r]}]" for r in RESPONSES for part in ("Re", "Im")]
    return [["omega", *names], *rows(W, *(part * np.array(rao(s, r, h)) for r in RESPONSES for part in (-0.6, 0.8)))]


def paired(s, h):
    top = [["omega", label("heave"), None, label("pitch"), None], [None, "Amp", "Phase", "Amp", "Phase"]]
    return top + rows(W, rao(s, "heave", h), 0 * W, rao(s, "pitch", h), 0 * W)


def own_abscissae(r, h):
    columns = [
        each
        for s in SOURCES
        for each in ((W, rao(s, r, h)) if s != "Alpha" else (2 * math.pi / W[::-1], rao(s, r, h)[::-1]))
    ]
    return [["omega", SOURCES[0], "T (s)", SOURCES[1], "omega", SOURCES[2]], *rows(*columns)]


def written_once(table):
    """As with cells merged down."""
    return [
        [None if c < 3 and n > 1 and table[n - 1][: c + 1] == row[: c + 1] else cell for c, cell in enumerate(row)]
        for n, row in enumerate(table)
    ]


def per_source(make):
    return {f"{s}.xlsx": make(s) for s in SOURCES}


def per_case(make):
    return {
        "a.xlsx": {f"{r} {h} deg": [[f"{r} RAO [{UNIT[r]}]"], [], *make(r, h)] for r in RESPONSES for h in HEADINGS}
    }


LAYOUTS = {
    "template": {"a.csv": long_table("omega", W)},
    "template in periods, unsorted": {"a.csv": (table := long_table("period", 2 * math.pi / W))[:1] + table[:0:-1]},
    "template in wave lengths": {"a.xlsx": {"RAOs": long_table("λ/Lpp", 2 * math.pi * 9.80665 / W**2 / 100)}},
    "merged down": {"a.xlsx": {"RAOs": written_once(long_table("omega", W))}},
    "a column for each code": per_case(by_code),
    "an abscissa for each curve": per_case(own_abscissae),
    "codes in rows": per_case(lambda r, h: rows(*by_code(r, h))),
    "a sheet for each heading": per_source(
        lambda s: {f"H{h}": [["Ship", "Hull 7"], ["Draught", 9.5], [], *by_response(s, h)] for h in HEADINGS}
    ),
    "a sheet for each code": {
        "a.xlsx": {
            s: [
                ["omega", *(f"{r} {h} deg [{UNIT[r]}]" for r in RESPONSES for h in HEADINGS)],
                *rows(W, *(rao(s, r, h) for r in RESPONSES for h in HEADINGS)),
            ]
            for s in SOURCES
        }
    },
    "headings across": per_source(
        lambda s: {
            r: [[label(r)], ["ω \\ heading", *HEADINGS], *rows(W, *(rao(s, r, h) for h in HEADINGS))] for r in RESPONSES
        }
    ),
    "headings down": per_source(
        lambda s: {
            r: [[label(r)], ["Heading \\ omega", *W], *([h, *rao(s, r, h)] for h in HEADINGS)] for r in RESPONSES
        }
    ),
    "amplitude and phase": per_source(lambda s: {f"{h}°": paired(s, h) for h in HEADINGS}),
    "real and imaginary parts": per_source(lambda s: {f"{h}°": in_parts(s, h) for h in HEADINGS}),
    "a row of units": per_source(
        lambda s: {
            f"{h}°": [
                ["Period", "Heave", "Pitch"],
                ["s", "m", "deg"],
                *rows(2 * math.pi / W, *(rao(s, r, h) for r in RESPONSES)),
            ]
            for h in HEADINGS
        }
    ),
    "merged headers": {"a.xlsx": {f"Heading {h}": merged(h) for h in HEADINGS}},
    "stacked": {
        "a.xlsx": {
            "Results": [
                row for r in RESPONSES for h in HEADINGS for row in ([f"{label(r)}, {h} deg"], *by_code(r, h), [])
            ]
        }
    },
    "a run log": {
        "Experiment.csv": [
            [
                "Run",
                "Heading",
                "Wave period (s)",
                "Wave height (mm)",
                "Heave double amplitude (mm)",
                "Pitch double amplitude (deg)",
            ],
            *(
                [n, h, 2 * math.pi / w, 80, 80 * a, 0.08 * b]
                for h in HEADINGS
                for n, (w, a, b) in enumerate(rows(W, *(rao("Experiment", r, h) for r in RESPONSES)))
            ),
        ],
        "a.csv": [row for row in long_table("omega", W) if row[0] != "Experiment"],
    },
}


@pytest.fixture
def save(tmp_path):
    def save(name, content):
        if name.endswith(".csv"):
            (tmp_path / name).write_text("\n".join(",".join(map(str, row)) for row in content), "utf-8")
        else:
            book = openpyxl.Workbook()
            for title, table in content.items():
                sheet = book.create_sheet(title)
                for row in table:
                    sheet.append(row)
            book.save(tmp_path / name)
        return tmp_path / name

    return save


def assert_right_scores(document):
    found = {(row["source"], row["response"], row["heading"]): row for row in document["rows"]}
    assert len(found) == len(document["rows"]) == 12
    for (source, response, heading), row in found.items():
        x, codes = (
            np.array(rao("Experiment", response, heading)),
            np.array([rao(s, response, heading) for s in SOURCES[1:]]),
        )
        h = codes.mean(axis=0) if source == "Mean of codes" else np.array(rao(source, response, heading))
        expected = (6, x @ h / (h @ h), 100 * np.abs(h - x).sum() / x.sum(), np.sqrt(np.mean((x - h) ** 2)))
        assert (row["points"], row["fime"], row["td_experiment"], row["rmse"]) == pytest.approx(expected, rel=1e-7)
        assert row["unit"] == UNIT[response]


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts(basinlab, save, tmp_path, layout):
    paths = [save(name, content) for name, content in LAYOUTS[layout].items()]
    status, document, _ = basinlab("benchmark", *paths, "--json", "--export", tmp_path / "exported.xlsx")
    assert status == 0
    assert_right_scores(document)
    assert_right_scores(basinlab("benchmark", tmp_path / "exported.xlsx", "--json")[1])


@pytest.mark.parametrize(
    ("text", "tags", "rest"),
    [
        ("Heave 180 deg", Tags(response="heave", heading=180), ""),
        ("Head seas, 0 deg drift", Tags(heading=180), ""),
        ("H90", Tags(heading=90), ""),
        ("Fn = 0.245", Tags(froude=0.245), ""),
        ("s175_fn0275", Tags(froude=0.275), "s175"),
        ("WASIM pitch RAO [deg/m], head seas", Tags(response="pitch", heading=180, unit="deg/m"), "WASIM"),
        ("VBM St.10 (kNm/m)", Tags(response="VBM", station="St. 10", unit="kN m/m"), ""),
        ("Roll/kζ", Tags(response="roll", unit="per kz"), ""),
        ("Speed 18 kn, full scale", Tags(speed=pytest.approx(9.26), scale="full"), ""),
        ("NREL (NLin)", Tags(), "NREL (NLin)"),
        ("Heave force", Tags(), "Heave force"),
    ],
)
def test_labels(text, tags, rest):
    assert read_label(text) == (tags, rest)


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("λ/Lpp", "lambda/L"),
        ("L/λ [-]", "L/lambda"),
        ("Wave frequency [rad/s]", "omega"),
        ("w(r/s)", "omega"),
        ("f", "frequency"),
        ("ωe (rad/s)", "encounter omega"),
        ("Encounter period [s]", "encounter period"),
        ("ω√(L/g)", "omega*sqrt(L/g)"),
        ("we*sqrt(Lpp/g)", "encounter omega*sqrt(L/g)"),
        ("√(L/λ)", "sqrt(L/lambda)"),
        ("(Lpp/lambda)^0.5", "sqrt(L/lambda)"),
        ("ω²L/g", "omega^2*L/g"),
        ("Wave length (m)", "lambda"),
    ],
)
def test_abscissae(text, kind):
    assert abscissa_named(text)[0] == kind


def test_text_among_numbers_is_reported_with_its_cell(basinlab, save):
    table = by_code("heave", 180)
    table[3][2], table[5][0] = "diverged", "0.9?"
    document = basinlab("benchmark", save("a.xlsx", {"Heave": table}), "--json")[1]
    assert [row["points"] for row in document["rows"]] == [5, 5, 5]
    assert all(
        text in " ".join(document["warnings"]) for text in ('sheet "Heave", cell C4: "diverged"', 'cell A6: "0.9?"')
    )


def read(path):
    return load_raos(path)[0].file


def test_parts_give_the_phase(save):
    heave, _ = read(save("a.csv", in_parts("Alpha", 180))).curves
    assert heave.phase == pytest.approx(np.full(6, 126.8699))


@pytest.mark.parametrize("mark", ["", "NaN", "#DIV/0!"])
def test_a_first_point_without_its_abscissa_is_no_header(save, mark):
    table = by_code("heave", 180)
    table[1][0] = mark
    file = read(save("heave.csv", table))
    assert [(c.source, c.heading, len(c.x)) for c in file.curves] == [(s, None, 5) for s in SOURCES]
    assert "line 2" in file.warnings[0]


@pytest.mark.parametrize("case", [str.lower, str.upper, lambda name: name.replace("_", " ").title()])
@pytest.mark.parametrize("order", [1, -1])
def test_a_phase_named_by_its_unit_is_known_in_any_case_and_order(save, case, order):
    names = [case(name) for name in ("lambda_L", "heave", "heave_deg", "pitch", "pitch_deg")]
    table = [names, *rows(W, W / 2, 100 * W, W / 4, 200 * W)]
    curves = {c.response: c for c in read(save("a.csv", [row[::order] for row in table])).curves}
    assert {name: (c.source, c.amplitude[0], c.phase[0]) for name, c in curves.items()} == {
        "heave": ("a", 0.2, 40),
        "pitch": ("a", 0.1, 80),
    }


def test_two_columns_of_one_computed_curve_are_pointed_out(save):
    file = read(save("a.csv", [["omega", "Heave", "Heave"], *rows(W, W / 2, W / 3)]))
    assert "line 2, column 2 and line 2, column 3 both begin" in file.warnings[0]
