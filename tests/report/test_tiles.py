from fuzzyflow_geo.report.tiles import check_tiles, tiles_warnings


def test_carto_without_a_key_says_how_to_give_one(monkeypatch):
    monkeypatch.delenv("FUZZYFLOW_GEO_CARTO_KEY", raising=False)
    assert "key" not in check_tiles("carto").url
    assert "FUZZYFLOW_GEO_CARTO_KEY" in tiles_warnings("carto")[0]


def test_the_carto_key_goes_to_carto_alone(monkeypatch):
    monkeypatch.setenv("FUZZYFLOW_GEO_CARTO_KEY", " s3cret&{x} ")
    assert check_tiles("CARTO").url.endswith(".png?key=s3cret%26%7Bx%7D")
    (warning,) = tiles_warnings("carto")
    assert "anyone who gets it" in warning
    assert "s3cret" not in warning
    assert "s3cret" not in repr([check_tiles(name) for name in ("osm", "topo", "none")])


def test_an_address_that_may_hold_a_key_is_pointed_out():
    plain = "https://tiles.invalid/{z}/{x}/{y}.png"
    choices = None, "osm", plain, f"{plain}?apikey=1", plain.replace("//", "//me:word@")
    assert [len(tiles_warnings(choice)) for choice in choices] == [0, 0, 0, 1, 1]
