"""The page as a file and as a folium map: saving, base maps, and the user's own layers."""

import io
import shutil

import folium
import geopandas as gpd
import numpy as np
import pytest
import shapely

import fuzzyflow_geo as ff
from fuzzyflow_geo.report.map.content import equivalent_python
from fuzzyflow_geo.report.page import build_map, write_page
from fuzzyflow_geo.report.tiles import check_tiles
from tests.samples import ENDS, KUZBASS_LINES


@pytest.fixture(scope="module")
def result(kuzbass):
    return ff.max_flow(kuzbass, *ENDS)


@pytest.mark.parametrize("choice", [None, "none", " None "])
def test_there_is_no_base_map_unless_one_is_chosen(choice):
    assert check_tiles(choice) is None


@pytest.mark.parametrize(
    "choice",
    [
        "",
        "satellite",
        "https://a.example/{z}/{x}.png",
        "javascript:{z}{x}{y}",
        "http://[/{z}{x}{y}",
    ],
)
def test_a_bad_base_map_is_refused_with_the_choices(choice):
    with pytest.raises(ff.InputError, match="none, osm"):
        check_tiles(choice)


def test_a_template_field_that_the_page_cannot_fill_is_refused():
    with pytest.raises(ff.InputError, match="apikey"):
        check_tiles("https://a.example/{z}/{x}/{y}.png?key={apikey}")


def test_a_base_map_fails_quietly(show, result):
    report = show(result, tiles="https://tiles.invalid/{z}/{x}/{y}.png")
    assert report.totals() == ["50"]
    assert "tiles.invalid" in report.text(".leaflet-control-attribution")
    report.page.click(".layers summary")
    report.page.get_by_label("Base map").uncheck()
    assert {url.split("/")[2] for url in report.blocked} == {"tiles.invalid"}
    report.blocked.clear()


def test_a_page_on_disk_does_not_ask_for_tiles_that_need_a_referer(show, result):
    report = show(result, tiles="osm")
    assert "only when a web server serves" in report.page.text_content(".menu")
    assert report.blocked == []


@pytest.mark.parametrize("save", [write_page, lambda result, path: result.explore().save(path)])
def test_saving_never_overwrites_an_input(save, tmp_path):
    folder = shutil.copytree(KUZBASS_LINES.parent, tmp_path / "data")
    quality = ff.check_network(ff.read_network(folder / "lines.shp"))
    before = (folder / "lines.dbf").read_bytes()
    with pytest.raises(ff.InputError, match="would overwrite the input"):
        save(quality, folder / "lines.dbf")
    assert (folder / "lines.dbf").read_bytes() == before


def test_a_save_that_fails_leaves_the_old_page(result, tmp_path):
    path, report = tmp_path / "report.html", result.explore()
    path.write_text("old")
    folium.Marker([55, 85], popup=folium.Popup("{% unclosed")).add_to(report)
    with pytest.raises(Exception, match="unclosed"):
        report.save(path)
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [(path.name, "old")]


def test_the_map_renders_the_same_twice_and_to_a_stream(result):
    report, stream = result.explore(), io.BytesIO()
    report.save(stream, close_file=False)
    assert isinstance(report, folium.Map)
    assert stream.getvalue().decode() == report.get_root().render()


def test_other_folium_maps_are_untouched(result):
    links = list(folium.Map.default_js), list(folium.Map.default_css)
    report = result.explore()
    folium.Marker([55, 85], icon=folium.Icon()).add_to(report)
    assert "leaflet.awesome-markers.js" in report.get_root().render()
    assert (folium.Map.default_js, folium.Map.default_css) == links
    assert "fuzzyflow" not in folium.Map().get_root().render()


def test_the_users_layers_work_with_no_network(show, result, tmp_path):
    report = build_map(result)
    folium.Marker([55.2, 84.5], popup="Depot", tooltip="Ours").add_to(report)
    tooltip = folium.GeoJsonTooltip(["from"])
    folium.GeoJson(result.bottlenecks, name="Cut", tooltip=tooltip).add_to(report)
    folium.LayerControl().add_to(report)
    report.fit_bounds([[55.1, 84.4], [55.3, 84.6]])
    report.save(tmp_path / "layers.html")
    opened = show(tmp_path / "layers.html")
    opened.page.click(".leaflet-marker-icon")
    assert opened.text(".leaflet-popup-content") == "Depot"
    assert opened.page.evaluate("document.querySelector('.leaflet-marker-icon').naturalWidth") > 0
    assert opened.page.locator(".leaflet-overlay-pane path").count() == 2
    assert opened.zoom() > 10


def test_it_draws_in_a_notebooks_frame(show, result, tmp_path):
    write_page(result, tmp_path / "host.html")
    page = show(tmp_path / "host.html").page
    page.set_content(result.explore()._repr_html_())
    frame = page.frame_locator("iframe")
    frame.locator("#level").press("End")
    assert frame.locator("#readout .total b").inner_text() == "59"


def test_the_answer_and_warnings_can_be_read_without_scripts(browser, kuzbass, tmp_path):
    stuck = ff.max_flow(kuzbass, *reversed(ENDS))
    write_page(stuck, tmp_path / "report.html")
    page = browser.new_page(java_script_enabled=False, offline=True)
    page.goto((tmp_path / "report.html").as_uri())
    text = page.inner_text("body")
    page.close()
    assert stuck.headline in text and stuck.warnings[0] in text


@pytest.mark.parametrize(
    "ask",
    [
        lambda network: ff.min_cost_flow(network, *ENDS, demand=ff.Triangular(45, 8, 4)),
        lambda network: ff.max_flow(network, *ENDS, scenario={"close": [{"station": "Topki"}]}),
        lambda network: ff.upgrades(network, *ENDS, target=60, certainty=0.5),
        lambda network: ff.matrix(network, pairs=[ENDS]),
        ff.check_network,
    ],
)
def test_the_python_on_the_page_gives_the_same_answer(kuzbass, ask):
    first, names = ask(kuzbass), {}
    exec(equivalent_python(first), names)
    assert repr(names["result"]) == repr(first)


def test_far_stations_and_bulky_columns_do_not_bloat_the_page(tmp_path):
    random = np.random.default_rng(1)
    x = 10 + np.arange(6001) / 1000
    ends = np.stack([np.column_stack([part, np.full(6000, 50)]) for part in (x[:-1], x[1:])], 1)
    essays = [random.bytes(150).hex() for _ in ends]
    lines = gpd.GeoDataFrame({"essay": essays}, geometry=shapely.linestrings(ends), crs=4326)
    places = shapely.points(random.uniform(20, 40, (5000, 2)))
    names = [random.bytes(40).hex() for _ in places]
    stations = gpd.GeoDataFrame({"name": names}, geometry=places, crs=4326)
    network = ff.read_network(lines, stations=stations)
    write_page(ff.max_flow(network, (10, 50), (10.1, 50)), tmp_path / "report.html")
    assert (tmp_path / "report.html").stat().st_size < 400_000
