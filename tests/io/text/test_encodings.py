import pytest

import fuzzyflow_geo as ff
from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.io.gis.layers import opened, read_stations
from fuzzyflow_geo.io.text.decoding import read_text, read_toml
from tests.io.gis_samples import frame, said, save

NAMES = [
    ("cp1251", ["Кемерово", "Топки", "Юрга"]),
    ("cp1251", ["МОСКВА", "ТВЕРЬ", "БОЛОГОЕ"]),
    ("cp1251", ["Київ", "Львів", "Харків"]),
    ("cp866", ["Кемерово", "Топки", "Новосибирск"]),
    ("koi8-r", ["Кемерово", "Топки", "Новосибирск"]),
    ("cp1250", ["Gdańsk Główny", "Słupsk", "Łódź"]),
    ("cp1250", ["Plzeň", "Břeclav", "České Budějovice"]),
    ("cp1252", ["Köln", "Düsseldorf", "Gießen"]),
    ("cp1252", ["Besançon", "Orléans", "Sète"]),
    ("cp1252", ["Málaga", "A Coruña", "León"]),
    ("cp1253", ["Αθήνα", "Θεσσαλονίκη", "Λάρισα"]),
    ("cp1254", ["Eskişehir", "Diyarbakır", "Elazığ"]),
    ("cp932", ["横浜", "小田原", "三崎口"]),
    ("gbk", ["北京南", "上海虹桥", "郑州东"]),
    ("cp949", ["서울", "부산", "동대구"]),
    ("cp950", ["臺北", "高雄", "花蓮", "新竹"]),
    ("utf-8", ["Besançon", "Кемерово", "横浜"]),
]


def shapefile(tmp_path, names, encoding, cpg):
    path = tmp_path / "a.shp"
    # Latin-1 writes each of these characters as the one byte that it stands for.
    raw = [name if isinstance(name, bytes) else name.encode(encoding) for name in names]
    data = frame(["POINT (10 50)"] * len(raw), name=[name.decode("latin-1") for name in raw])
    save(data, path, encoding="ISO-8859-1").with_suffix(".cpg").unlink()
    if cpg:
        path.with_suffix(".cpg").write_text(cpg)
    return path


@pytest.mark.parametrize("cpg", [None, "UTF-8", "nonsense"])
@pytest.mark.parametrize(("encoding", "names"), NAMES)
def test_missing_or_wrong_cpg(tmp_path, encoding, names, cpg):
    layer = read_stations(shapefile(tmp_path, names, encoding, cpg))
    assert layer.frame["name"].tolist() == names
    assert ("--encoding" in said(layer, warning=True)) == (encoding != "utf-8")


@pytest.mark.parametrize(("encoding", "names"), NAMES)
def test_a_right_cpg_is_believed(tmp_path, encoding, names):
    layer = read_stations(shapefile(tmp_path, names, encoding, encoding.removeprefix("cp")))
    assert (layer.frame["name"].tolist(), layer.notes) == (names, ())


@pytest.mark.parametrize("encoding", ["cp1251", "utf-8"])
def test_a_cpg_that_decodes_but_is_wrong(tmp_path, encoding):
    layer = read_stations(shapefile(tmp_path, ["Кемерово", "Топки"], encoding, "ANSI 1252"))
    assert layer.frame["name"].tolist() == ["Кемерово", "Топки"]
    assert "states cp1252" in layer.notes[0].text


def test_half_a_letter_at_the_end_of_a_field(tmp_path):
    layer = read_stations(shapefile(tmp_path, ["Юрга", "Топки".encode()[:-1]], "utf-8", "UTF-8"))
    assert layer.frame["name"].tolist() == ["Юрга", "Топк"]
    assert "half a letter" in said(layer, warning=False)


def test_a_close_call_shows_both_readings_and_the_option_decides(tmp_path):
    path = shapefile(tmp_path, ["Peč"], "cp1250", None)
    assert "'Peè') but may as well be cp1250 ('Peč')" in said(read_stations(path), warning=True)
    with opened(path, "windows-1250") as data:
        layer = read_stations(data)
    assert (layer.frame["name"].tolist(), layer.notes) == (["Peč"], ())
    for encoding, message in (("utf-8", "not in utf-8"), ("hex", "not a known encoding")):
        with pytest.raises(InputError, match=message):
            ff.read_network(frame(), stations=path, encoding=encoding)


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1251"]
)
def test_text_in_any_encoding(tmp_path, encoding):
    (tmp_path / "a.txt").write_bytes("name\r\nКемерово\r\n".encode(encoding))
    text, notes = read_text(tmp_path / "a.txt")
    assert text == "name\nКемерово\n"
    assert bool(notes) == (encoding == "cp1251")


def test_one_stray_byte_does_not_garble_the_rest(tmp_path):
    (tmp_path / "a.txt").write_bytes("Köln Süd, Düren, Liège ".encode() + b"\xe9!")
    text, notes = read_text(tmp_path / "a.txt")
    assert (text, notes[0].warning) == ("Köln Süd, Düren, Liège \ufffd!", True)


def test_an_option_meant_for_another_file_does_not_garble_utf8(tmp_path):
    (tmp_path / "a.txt").write_bytes("Кемерово".encode())
    text, notes = read_text(tmp_path / "a.txt", encoding="cp1251")
    assert (text, notes[0].warning) == ("Кемерово", True)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_toml_with_a_byte_order_mark(tmp_path, encoding):
    (tmp_path / "a.toml").write_bytes('trains = "45±8"\r\n'.encode(encoding))
    assert read_toml(tmp_path / "a.toml") == {"trains": "45±8"}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (b"a = 1\nb = 1,5\n", "line 2.*decimals with a point"),
        ("a = “x”".encode(), "line 1.*straight quotes"),
        (b"a = 1\nb = [1,\n", "line 2"),
        (b'# caf\xe9\na = "S\xfcd"', "line 2.*not UTF-8"),
    ],
)
def test_toml_errors_name_the_line(tmp_path, text, message):
    (tmp_path / "a.toml").write_bytes(text)
    with pytest.raises(InputError, match=message):
        read_toml(tmp_path / "a.toml")
