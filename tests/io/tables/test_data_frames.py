"""A DataFrame reads as the same table saved to a file does."""

import pandas as pd
import pytest

from fuzzyflow_geo import InputError, Triangular
from fuzzyflow_geo.fuzzy.text import Notation, parse_column
from fuzzyflow_geo.io.tables.station_lists import read_pairs, read_station_list
from fuzzyflow_geo.io.tables.table import read_table

EXPECTED = ["id", "capacity"]


def test_cells_are_those_of_the_saved_file(tmp_path):
    frame = pd.DataFrame({"id": ["007", " b "], "capacity": [45.0, None], "cost": [1.5, 2]})
    frame.to_excel(tmp_path / "t.xlsx", index=False)
    saved = read_table(tmp_path / "t.xlsx", expected=EXPECTED).frame
    for given in (frame, frame.set_index("id")):
        assert read_table(given, expected=EXPECTED).frame.to_dict("list") == saved.to_dict("list")


def test_numbers_and_fuzzy_values_are_never_ambiguous():
    frame = pd.DataFrame({"capacity": [Triangular.from_bounds(4, 5, 7), 1.234, "1,5"]})
    cells = read_table(frame, expected=EXPECTED).frame["capacity"].tolist()
    assert parse_column(cells, str, Notation()).T.tolist() == [[4, 5, 7], [1.234] * 3, [1.5] * 3]


def test_lists_name_a_faulty_row_by_its_index():
    pairs = pd.DataFrame({"from": ["A", "B"], "to": ["B", None]}, index=[7, 3])
    assert read_pairs(pairs[:1])[0][0].places == ["A", "B"]
    with pytest.raises(InputError, match="DataFrame, row 3: to is blank"):
        read_pairs(pairs)
    with pytest.raises(InputError, match="no header row names"):
        read_station_list(pd.DataFrame({"kind": ["station"]}))
    with pytest.raises(InputError, match="no rows"):
        read_pairs(pairs[:0])
