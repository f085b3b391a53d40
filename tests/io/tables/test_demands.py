"""Tables and matrices of demands, as planners keep them."""

import pandas as pd
import pytest
from openpyxl import Workbook

import fuzzyflow_geo as ff
from fuzzyflow_geo.io.tables import demands as reader

WANTED = [("Kemerovo", "Sokur", 2.5), ("Topki", "Inskaya", 4), ("Topki", "Sokur", 1)]
FORMS = {
    "rows": "from,to,demand\nKemerovo,Sokur,2.5\nTopki,Inskaya,4\nTopki,Sokur,1\n",
    "a title, codes and commas": "Plan 2030\n\nOrigin;Destination;Trains\n870104;Сокур;2,5\n"
    "topki;Inskaya;4\nTopki;Sokur;1\n",
    "matrix": ",Sokur,Inskaya\nKemerovo,2.5,\nTopki,1,4\n",
    "square, with totals": "Plan;;;;;\nfrom\\to;Kemerovo;Topki;Sokur;Inskaya;Total\n"
    "Kemerovo;-;0;2,5;0;2,5\nTopki;0;x;1;4;5\nSokur;0;0;-;0;0\nInskaya;;;;;\nTotal;0;0;3,5;4;7,5\n",
    "a corner called from": "From,Sokur,Inskaya\nKemerovo,2.5,0\nTopki,1,4\n",
    "codes": ",851809,850007\n870104,2.5,0\n871107,1,4\n",
    "destinations down": "to \\ from,Kemerovo,Topki\nSokur,2.5,1\nInskaya,,4\n",
    "destinations down, in German": "nach/von,Kemerovo,Topki\nSokur,2.5,1\nInskaya,,4\n",
    "labels beside": ",,Destination\n,,Sokur,Inskaya\nOrigin,Kemerovo,2.5,\n,Topki,1,4\n",
    "labels beside, turned": ",,Origin\n,,Kemerovo,Topki\nTo,Sokur,2.5,1\n,Inskaya,,4\n",
    "empty rows": "\n,Sokur,Inskaya,\n\nKemerovo,2.5,,\n,,,\nTopki,1,4,\n",
}


def read(network, source):
    table = ff.assign(network, source).demands
    return sorted(table[["from", "to", "demand"]].itertuples(index=False, name=None))


@pytest.fixture
def saved(tmp_path):
    def save(text):
        (tmp_path / "plan.csv").write_text(text, encoding="utf-8")
        return tmp_path / "plan.csv"

    return save


@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_the_same_demands(kuzbass, saved, form):
    assert read(kuzbass, saved(FORMS[form])) == WANTED


def test_a_matrix_anywhere_on_any_sheet(kuzbass, tmp_path):
    book = Workbook()
    book.active.append(["About this plan"])
    sheet = book.create_sheet("OD")
    for row in ([], [None, "Trains a day"], [None, None, "Sokur", "Inskaya"]):
        sheet.append(row)
    sheet.append([None, "Kemerovo", 2.5])
    sheet.append([None, "Topki", 1, 4])
    book.save(tmp_path / "plan.xlsx")
    assert read(kuzbass, tmp_path / "plan.xlsx") == WANTED


def test_dataframes(kuzbass):
    table = pd.DataFrame(WANTED, columns=["from", "to", "demand"])
    matrix = table.pivot(index="from", columns="to", values="demand")
    for form in (table, matrix, matrix.rename_axis(None), matrix.reset_index()):
        assert read(kuzbass, form) == WANTED


def test_ranges_and_the_tables_own_columns(kuzbass, saved):
    text = (
        "from,to,demand,demand_min,demand_max,cost\nTopki,Sokur,4,3,6,x\nTopki,Inskaya,5±20%,,,y\n"
    )
    table = ff.assign(kuzbass, saved(text)).demands
    assert table[["demand_min", "demand_max", "src_cost"]].to_numpy().tolist() == [
        [3, 6, "x"],
        [4, 6, "y"],
    ]


def test_every_unknown_station_is_in_one_message(kuzbass, saved):
    others = "".join(f"Topki,Nowhere {number},1\n" for number in range(60))
    with pytest.raises(ff.InputError) as refusal:
        ff.assign(kuzbass, saved(f"from,to,demand\nKemerowo,Sokur,1\nKemerowo,Topki,1\n{others}"))
    message = str(refusal.value)
    assert message.startswith("plan.csv: 61 places")
    assert "row 2: no station is called 'Kemerowo'. Did you mean 'Kemerovo'" in message
    assert "row 63: no station is called 'Nowhere 59'" in message


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("from,to,journeys\nTopki,Sokur,1\n", "needs from, to and demand"),
        ("Topki,Sokur,1\nSokur,Topki,2\n", "no header row"),
        ("from,to,demand\nTopki,Sokur,1\nTopki,Inskaya,\n", "row 3: demand is blank"),
        ("from,to,demand\nTopki,,1\n", "row 2: to is blank"),
        ("from,to,demand\nTopki,Sokur,-1\n", "row 2: demand"),
        ("from,to,demand\nTopki,Sokur,0\n", "every demand is 0"),
        ("from,to,demand\nTopki,Topki,1\n", "no demand leaves its station"),
        ("from,to,demand (trains/hour)\nTopki,Sokur,1\n", "trains/hour"),
        (",Sokur,Inskaya\nTopki,1,many\n", "row 2, Topki to Inskaya"),
        (",Sokur,Inskaya\nTopki,1,2,3\n", "row 2: a demand has no station above it"),
        (",Sokur,Inskaya\nTopki,1,2\nTopki,1,2\n", "two rows are called Topki"),
        (",Sokur,Inskoe\nTopki,1,2\nKemerovo,1,2\n", "no station is called 'Inskoe'"),
        (",Sokur,Inskaya\nTopki,NaN,2\n", "row 2, Topki to Sokur"),
        (",Sokur,Inskaya\n,1,2\nTopki,1,2\n", "row 2: a demand has no station at the start"),
        (",Sokur,Inskaya\nTopki,-,-\n", "every demand is 0"),
    ],
)
def test_refusals(kuzbass, saved, text, says):
    with pytest.raises(ff.InputError, match=f"plan.csv.*{says}".replace(".*", "(?s:.*)")):
        ff.assign(kuzbass, saved(text))


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("from,to,demand\nTopki,Sokur,1\nTopki,Topki,1\n", "to itself were left out (row 3)"),
        ("from,to,demand\nTopki,Sokur,1\nТопки,Sokur,1\n", "comes again in row 3"),
        ("from,to,demand,spread\nTopki,Sokur,4,1\n", "comes from demand, not spread"),
    ],
)
def test_warnings(kuzbass, saved, text, says):
    assert any(says in warning for warning in ff.assign(kuzbass, saved(text)).warnings)
    assert not kuzbass.warnings


def test_too_many_demands(kuzbass, saved, monkeypatch):
    monkeypatch.setattr(reader, "MOST_DEMANDS", 2)
    with pytest.raises(ff.InputError, match="demands"):
        ff.assign(kuzbass, saved(FORMS["rows"]))


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("Trains per week\n,Sokur\nKemerovo,7\n", "'Trains per week' above"),
        ("trains/hour,Sokur\nKemerovo,7\n", "'trains/hour' above"),
        ("from,to,demand,return\nKemerovo,Sokur,7,5\n", "return is not read"),
        ("from,to,demand,via\nKemerovo,Sokur,7,Topki\n", "via is not read"),
        ("from,to,trains,freight trains\nKemerovo,Sokur,7,5\n", "not freight trains"),
    ],
)
def test_what_may_change_a_demand_is_named(kuzbass, saved, text, named):
    assert named in " ".join(ff.assign(kuzbass, saved(text)).warnings)
