import numpy as np
import pytest

from fuzzyflow_geo import InputError
from fuzzyflow_geo.fuzzy.text import Notation, parse_column, parse_value


def column(*cells, **notation):
    return parse_column(cells, lambda at: f"row {at + 1}:", Notation(**notation)).T.tolist()


@pytest.mark.parametrize(
    "text",
    [
        "45±8",
        "45+-8",
        "45 +/- 8",
        "37..45..53",
        "(45, 8, 8)",
        "45,8,8",
        "45 8 8",
        "[45;8;8]",
        "37, 45, 53",
        "４５±８",
        " 37.0 .. 45 .. 5.3e1 ",
    ],
)
def test_every_form_of_one_value(text):
    assert column(text) == [[37, 45, 53]]


@pytest.mark.parametrize(
    ("text", "bounds"),
    [
        ("4,5", [4.5] * 3),
        ("0,125", [0.125] * 3),
        ("1\u00a0200", [1200] * 3),
        ("1.234,5", [1234.5] * 3),
        ("1,234.5", [1234.5] * 3),
        ("1,000,000", [1e6] * 3),
        ("(4,5; 0,5; 1)", [4, 4.5, 5.5]),
        ("(4,5, 0,5, 1)", [4, 4.5, 5.5]),
        ("(400,100,200)", [300, 400, 600]),
        ("50±10%", [45, 50, 55]),
        ("(0, 0, 0)", [0, 0, 0]),
    ],
)
def test_numbers_as_people_type_them(text, bounds):
    assert column(text) == [bounds]


def test_blanks_are_nan():
    assert np.isnan(column("", None, float("nan"), "  ")).all()


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("-5", "negative"),
        ("5±8", "negative at its low end"),
        ("53..45..37", "out of order"),
        ("(5, 8, 2)", "neither"),
        ("lots", "not a number"),
        ("inf", "not a number"),
        ("1e13", "limit"),
        ("1,200", "thousands or decimals"),
        ("400,100,200", "one number or three"),
        ("(10, 10, 12)", "--triples"),
    ],
)
def test_bad_values_name_the_row_and_the_cause(text, cause):
    with pytest.raises(InputError, match=f"row 2: .*{cause}"):
        column("1", text)


def test_the_column_or_the_option_decides_an_ambiguous_triple():
    assert column("10, 10, 12", "45, 8, 8")[0] == [0, 10, 22]
    assert column("10, 10, 12", "37, 45, 53")[0] == [10, 10, 12]
    assert column("10, 10, 12", triples="bounds") == [[10, 10, 12]]
    with pytest.raises(InputError, match="whole column one way"):
        column("45, 8, 8", "37, 45, 53")


def test_the_file_decides_an_ambiguous_mark():
    assert column("1,200", "4,5")[0] == [1.2] * 3
    assert column("1,200", decimal_comma=False) == [[1200] * 3]
    with pytest.raises(InputError, match="thousands or decimals"):
        column("1.200", decimal_comma=True)


def test_an_empty_value_is_refused():
    with pytest.raises(InputError, match="demand is empty"):
        parse_value("", what="demand")
