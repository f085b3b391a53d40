import shutil
from pathlib import Path

import geopandas as gpd
import pytest

import fuzzyflow_geo as ff
from tests.samples import FROM_TO, KUZBASS, KUZBASS_LINES, KUZBASS_STATIONS


def refused(done, *phrases, code=2):
    assert (done.code, done.out, done.err.count("error:")) == (code, "", 1), done.err
    assert all(phrase in done.err for phrase in phrases), done.err


@pytest.mark.parametrize(
    ("words", "phrases"),
    [
        (["--from", "Kemrovo", "--to", "Sokur"], ["'Kemrovo'", "Did you mean 'Kemerovo'"]),
        (["--from", "Sokur", "--to", "851809"], ["Sokur is both origin and destination"]),
        (["--from", "", "--to", "Sokur"], ["No station is called ''"]),
        (["--from", "200,10", "--to", "Sokur"], ["not on the globe"]),
        (["--from", "Sokur"], ["--to", "--help"]),
        ([*FROM_TO, "--capacity", "-5"], ["--capacity '-5' is negative"]),
        ([*FROM_TO, "--capacity", "4x"], ["--capacity '4x' is not a number"]),
        ([*FROM_TO, "--table", "a.csv", "--table", "b.csv"], ["--table is given twice"]),
        ([*FROM_TO, "--table", "~nobody-here.csv"], ["~nobody-here.csv"]),
        ([*FROM_TO, "--snap", "nan"], ["--snap"]),
        ([*FROM_TO, "--station-radius", "1e9"], ["--station-radius", "5000"]),
        ([*FROM_TO, "--where", "colour = 1"], ["colour", "capacity"]),
        ([*FROM_TO, "--place", "Somewhere"], ["takes no SOURCE"]),
        ([*FROM_TO, "--set-capacity", "Topki"], ["has no value"]),
        ([*FROM_TO, "--close", "flood.shp"], ["flood.shp"]),
        ([*FROM_TO, "--out", "result.docx"], ["result.docx", ".gpkg"]),
        ([*FROM_TO, "--map", "missing/report.html"], ["does not exist"]),
        ([*FROM_TO, "--out", KUZBASS_STATIONS], ["overwrite the input"]),
    ],
)
def test_bad_arguments(run, words, phrases):
    refused(run("maxflow", *KUZBASS, *words, "--json"), *phrases)


@pytest.mark.parametrize(
    ("words", "phrase"),
    [
        (["upgrades", *FROM_TO], "--add"),
        (["upgrades", *FROM_TO, "--target", 60, "--certainty", 2], "--certainty"),
        (["upgrades", *FROM_TO, "--target", 60, "--price", "euros"], "no column 'euros'"),
        (["upgrades", *FROM_TO, "--add", 1, "--price", 2], "belong to --target"),
        (["closures", *FROM_TO, "--workers", 0], "--workers"),
        (["closures", *FROM_TO, "--scheduler", "nonsense://x"], "scheduler"),
        (["matrix", "--between", "Topki"], "at least two"),
        (["import", "-o", "net.shp"], ".gpkg"),
    ],
)
def test_bad_studies(run, words, phrase):
    refused(run(*words, *KUZBASS), phrase)


def test_a_missing_file_or_sidecar(run):
    refused(run("maxflow", "nowhere.shp", *FROM_TO), "nowhere.shp")
    refused(run("maxflow", *FROM_TO), "--place")
    for suffix in (".shp", ".prj", ".shx"):
        shutil.copy(KUZBASS_LINES.with_suffix(suffix), ".")
    refused(run("maxflow", "lines.shp", *FROM_TO), "lines.shp", ".dbf")


def test_a_negative_capacity_names_the_file_and_the_feature(run):
    drawn = gpd.read_file(KUZBASS_LINES)
    drawn.loc[3, "capacity"] = -28
    drawn.to_file("bad.shp")
    refused(
        run("maxflow", "bad.shp", "--stations", KUZBASS_STATIONS, *FROM_TO),
        "bad.shp, feature 3",
        "negative",
    )


def test_an_input_named_from_the_home_folder_is_not_overwritten(run, kuzbass, monkeypatch):
    for variable in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(variable, str(Path.cwd()))
    pairs = "from,to\nKemerovo,Sokur\n"
    Path("pairs.csv").write_text(pairs)
    refused(
        run("matrix", *KUZBASS, "--pairs=~/pairs.csv", "--out=~/pairs.csv"), "overwrite the input"
    )
    with pytest.raises(ff.InputError, match="overwrite the input"):
        ff.matrix(kuzbass, pairs="~/pairs.csv").explore().save("pairs.csv")
    assert Path("pairs.csv").read_text() == pairs


def test_an_edited_profile_is_not_overwritten(run):
    Path("profile.toml").write_text("mine")
    refused(run("profile", "-o", "profile.toml"), "profile.toml exists")
    assert Path("profile.toml").read_text() == "mine"


def test_a_demand_that_does_not_fit_exits_3_and_writes_nothing(run):
    done = run("mincost", *KUZBASS, *FROM_TO, "--demand", 50.001, "--json", "--out", "result.csv")
    refused(done, "50.001", "at least 41, most plausibly 50, at most 59", code=3)
    assert not list(Path().iterdir())
