"""Many demands at once."""

import pytest


@pytest.fixture
def layers(question):
    return {name: question[name] for name in ("LINES", "STATIONS")}


def test_a_plan_that_does_not_fit_is_delivered_with_a_warning(
    qgis, layers, samples, corners, tmp_path
):
    asked = {"DEMANDS": samples / "kuzbass/demands.csv", "CLOSE": "Topki..Proektnaya"}
    asked["REPORT"] = tmp_path / "plan.html"
    run = qgis.run(
        "assign", layers | asked, load=["CORRIDORS", "CORRIDOR_STATIONS", "DEMAND_LINES"]
    )
    assert corners(run, "LEFT_BEHIND") == [0, 10, 22]
    assert (run["results"]["FITS"], run["results"]["COST_MODE"]) == (False, None)
    assert "does not fit: 10 trains/day are left behind" in run["results"]["WARNINGS"]
    assert run["loaded"] == ["Demands", "Planned traffic"]
    assert sum(row["left_behind"] for row in qgis.rows("Demands")) == 10
    assert asked["REPORT"].exists()


def test_a_layer_of_one_demand_costs_what_mincost_says(qgis, layers, corners, tmp_path):
    (tmp_path / "plan.csv").write_text("from,to,demand\nКемерово,850609,70\nTopki,Nowhere,1\n")
    qgis.add_layer(tmp_path / "plan.csv", "Plan", in_memory=True)
    asked = layers | {"DEMANDS_LAYER": "Plan"}
    assert qgis.run("assign", asked)["error"].startswith("“Plan”")
    qgis.set_filter("Plan", "demand <> '1'")
    qgis.edit("Plan", "true", {"demand": "30"})
    run = qgis.run("assign", asked)
    assert (corners(run, "COST"), run["results"]["FITS"]) == ([1650, 2272, 3031], True)


def test_demands_are_needed(qgis, layers):
    assert qgis.run("assign", layers)["error"] == "Give the demands, as a file or as a layer."
