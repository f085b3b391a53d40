"""The example network of Bozhenyuk, Gerasimenko and Rozenberg (CEUR-WS vol. 871, paper 1).

Capacities and costs are the paper's. Positions are from OpenStreetMap (© its contributors, ODbL).
"""

from geopandas import GeoDataFrame
from shapely import LineString, Point

from fuzzyflow_geo.network.build import build_network
from fuzzyflow_geo.network.layer import Layer
from fuzzyflow_geo.network.options import BuildOptions
from fuzzyflow_geo.network.rail_network import RailNetwork

CREDIT = (
    "Network: Bozhenyuk, Gerasimenko and Rozenberg. Positions © OpenStreetMap contributors, ODbL"
)
ORIGIN, DESTINATION, DEMAND = "Kemerovo", "Novosibirsk-Glavny", "(45, 8, 8)"

# The paper's node number: name, Russian name, ESR code, latitude, longitude.
_STATIONS = {
    1: ("Kemerovo", "Кемерово", "870104", 55.3442, 86.0591),
    2: ("Kemerovo-Sortirovochnaya", "Кемерово-Сортировочная", "870000", 55.3235, 86.0397),
    3: ("Predkombinat", "Предкомбинат", "871304", 55.3603, 86.0302),
    4: ("Ishanovo", "Ишаново", "871200", 55.3223, 85.9697),
    5: ("Topki", "Топки", "871107", 55.2781, 85.6153),
    6: ("Proektnaya", "Проектная", "861406", 54.5453, 86.2390),
    7: ("Yurga II", "Юрга-II", "870640", 55.6737, 84.7703),
    8: ("Yurga I", "Юрга I", "870405", 55.7126, 84.8420),
    9: ("Blokpost 149 km", "Блок-пост 149 км", "870416", 55.7040, 84.7763),
    10: ("Inskaya", "Инская", "850007", 54.9644, 83.1196),
    11: ("Sokur", "Сокур", "851809", 55.2111, 83.3241),
    12: ("Novosibirsk-Glavny", "Новосибирск-Главный", "850609", 55.0359, 82.8947),
}
# Capacity and cost, each as centre, left spread and right spread.
_ARCS = {
    (1, 2): (20, 2, 3, 12, 3, 3),
    (1, 3): (45, 8, 8, 6, 1, 2),
    (2, 4): (40, 7, 7, 18, 4, 5),
    (3, 4): (28, 5, 5, 10, 2, 3),
    (3, 8): (30, 5, 6, 4, 1, 1),
    (4, 5): (25, 5, 4, 12, 3, 3),
    (5, 6): (22, 4, 4, 30, 8, 9),
    (5, 7): (16, 2, 2, 20, 5, 6),
    (6, 10): (32, 6, 7, 8, 2, 2),
    (7, 8): (16, 2, 2, 15, 4, 4),
    (7, 9): (32, 6, 7, 10, 2, 3),
    (8, 9): (45, 8, 8, 21, 6, 7),
    (9, 11): (28, 5, 5, 19, 5, 5),
    (10, 11): (20, 2, 3, 32, 7, 12),
    (10, 12): (45, 8, 8, 20, 5, 6),
    (11, 12): (32, 6, 7, 25, 7, 8),
}
_TWO_WAY = {(7, 8), (10, 11)}
# Places on the real route, as latitude and longitude. Other arcs are drawn straight.
_VIA = {
    (5, 6): [(55.0215, 85.9383), (54.6795, 86.1725)],
    (5, 7): [(55.2478, 85.4954), (55.3622, 85.2218), (55.4672, 85.0420), (55.4310, 84.8425)],
    (6, 10): [
        *[(54.6866, 86.0794), (54.9137, 85.6425), (55.0567, 84.7787)],
        *[(55.2319, 84.4017), (55.1478, 83.7630), (54.9850, 83.3316)],
    ],
    (9, 11): [(55.6680, 84.3940), (55.5555, 84.0687), (55.4621, 83.8198)],
    (10, 11): [(55.0419, 83.2414), (55.1038, 83.2641)],
    (10, 12): [(55.0045, 82.9522)],
    (11, 12): [(55.1558, 83.1187), (55.1102, 83.0041)],
}
_VALUE_COLUMNS = ("capacity", "cap_left", "cap_right", "cost", "cost_left", "cost_right")


def network() -> RailNetwork:
    layers = [
        [Layer(frame, "the built-in sample", credit=CREDIT)] for frame in (lines(), stations())
    ]
    return build_network(layers[0], layers[1], BuildOptions())


def stations() -> GeoDataFrame:
    rows = [
        {
            "name": name,
            "name_ru": russian,
            "esr": code,
            "node": f"x{node}",
            "geometry": Point(lon, lat),
        }
        for node, (name, russian, code, lat, lon) in _STATIONS.items()
    ]
    return GeoDataFrame(rows, crs="EPSG:4326")


def lines() -> GeoDataFrame:
    rows = []
    for (start, end), values in _ARCS.items():
        places = [_STATIONS[start][3:], *_VIA.get((start, end), []), _STATIONS[end][3:]]
        rows.append(
            {
                "id": f"x{start}-x{end}",
                "name": f"{_STATIONS[start][0]} – {_STATIONS[end][0]}",
                **dict(zip(_VALUE_COLUMNS, values, strict=True)),
                "direction": "both" if (start, end) in _TWO_WAY else "forward",
                "geometry": LineString([(lon, lat) for lat, lon in places]),
            }
        )
    return GeoDataFrame(rows, crs="EPSG:4326")
