"""A survey gives the same records however it was saved, or is refused at its line."""

import random

import pytest

from isim_py.data.survey import SurveyError, survey_in_file

HEADER = ["id", "region", "household", "popwt", "welfare", "povline", "povline_ext"]
FORMATS = {
    "plain": (",", "", "."),
    "english": (",", ",", "."),
    "spanish": (";", ".", ","),
    "french": ("\t", "\u202f", ","),
}


def records(seed=0):
    draw = random.Random(seed)
    return [
        [
            str(n),
            draw.choice(["North", "Soma"]),
            "hhd",
            draw.randint(900, 3000),
            draw.randint(1, 10**6) / 100,
            1250.5,
            800,
        ]
        for n in range(12)
    ]


def sums(rows):
    return [round(sum(row[column] for row in rows), 2) for column in range(3, 7)]


def read(rows, form="plain"):
    separator, thousands, decimals = FORMATS[form]

    def text(value):
        return value if isinstance(value, str) else f"{value:,}".translate({44: thousands, 46: decimals})

    lines = (separator.join(f'"{text(value)}"' for value in row) for row in rows)
    return survey_in_file("s.csv", "\n".join(lines).encode(), ["hhd"], None)


def as_rows(survey):
    return [list(row) for row in zip(*survey.columns.values(), strict=True)]


@pytest.mark.parametrize("form", FORMATS)
@pytest.mark.parametrize("seed", range(5))
def test_totals_and_notes_are_no_records(form, seed):
    rows = records(seed)
    total, note = ["Total", "", "", *sums(rows)], ["Source: an illustrative survey"]
    for table in (
        [["A title"], HEADER, *rows, total, [], note],
        [HEADER, total, *rows],
        [HEADER, *rows, ["", "", "", *sums(rows)]],
        [HEADER, *rows, ["", "Grand Total", "hhd", *sums(rows)]],
        [HEADER, *rows[:5], ["", "North Total", "", *sums(rows[:5])], HEADER, *rows[5:], total],
        [row[3:] for row in (HEADER, *rows, total)],
    ):
        survey = read(table, form)
        assert as_rows(survey) == [row[3:] for row in rows]
        assert ("totals of s.csv were left out" in str(survey.remarks.notes), survey.remarks.warnings) == (True, [])


@pytest.mark.parametrize("heading", ["Povline Ext", "POVLINE-EXT", "povline.ext ", "Extreme poverty line (pesos)"])
def test_a_heading_may_be_spelled_in_many_ways(heading):
    survey = read([["ID", "Region", "Household", "Pop Wt", "Welfare (pesos)", "PovLine", heading], *records()])
    assert set(survey.columns["povline_ext"]) == {800}


@pytest.mark.parametrize("heading", ["povline_extr", "ext_line", "Food line", "línea extrema"])
def test_a_heading_that_is_nearly_ours_is_pointed_out(heading):
    ((problem, remedy),) = read([[*HEADER[:-1], heading], *records()]).remarks.warnings
    assert (heading in problem, "povline_ext," in remedy) == (True, True)


@pytest.mark.parametrize("region", ["Nord", "Région côtière"])
def test_a_file_from_french_excel(region):
    lines = ["region;popwt;welfare;povline", *[f"{region};2\xa0065;3\xa0170,5;1\xa0250,5"] * 2]
    survey = survey_in_file("s.csv", "\r\n".join(lines).encode("windows-1252"), ["hhd"], None)
    assert [row[:3] for row in as_rows(survey)] == [[2065, 3170.5, 1250.5]] * 2


@pytest.mark.parametrize(
    ("rows", "form", "words"),
    [
        ([["2.065", "747", "800"], ["1.867", "3.170", "800"]], "spanish", "line 2: popwt is 2.065, and no number"),
        ([["2", "7,5", "8,25"], ["1", "3.17", "8,25"]], "spanish", "line 3: welfare is 3.17, but the other numbers"),
        ([["2", "7", "8"], ["1", ".", "8"]], "plain", "line 3: welfare: the text '.'"),
    ],
)
def test_a_doubtful_number_is_refused(rows, form, words):
    with pytest.raises(SurveyError) as refused:
        read([HEADER[3:6], *rows], form)
    assert words in refused.value.problem


def test_a_row_of_averages_is_refused():
    with pytest.raises(SurveyError) as refused:
        read([HEADER, *records(), ["Average", "", "", 1800, 5000, 1250.5, 800]])
    assert 'line 14: "Average" seems to sum up' in refused.value.problem
