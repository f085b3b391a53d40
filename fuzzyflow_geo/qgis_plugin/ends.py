"""The origin and the destination, by name or by a click on the map."""

from __future__ import annotations

from typing import Any, Callable

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCsException,
    QgsDistanceArea,
    QgsPointXY,
    QgsProcessingException,
    QgsProcessingParameterPoint,
    QgsProcessingParameterString,
)

from .arguments import SEPARATOR, parts_of
from .job import Job
from .parameters import add

DEGREES = "EPSG:4326"
_ENDS = {"ORIGIN": "--from", "DESTINATION": "--to"}
# A click on a map of a whole region is easily a kilometre or two out.
_DOUBTFUL_METRES, _FARTHEST_METRES = 2_000, 20_000


def add_ends(algorithm: Any) -> None:
    for name in _ENDS:
        add(
            algorithm,
            QgsProcessingParameterString(name, f"{name.title()} station", optional=True),
            f"A name, a code, or LON,LAT for a place on the track. Pool several with {SEPARATOR}",
        )
        add(
            algorithm,
            QgsProcessingParameterPoint(
                f"{name}_POINT", f"Or click the {name.lower()} on the map", optional=True
            ),
            "Takes the nearest station on the track; if the network has none, the place itself.",
        )


def has_an_end(job: Job) -> bool:
    return any(job.text(name) or job.is_given(f"{name}_POINT") for name in _ENDS)


def end_arguments(
    job: Job, lines_crs: Any, list_stations: Callable[[], list[dict[str, Any]]]
) -> list[str]:
    """``list_stations`` runs the command, so it is called only where the text is not enough."""
    arguments = []
    for name, flag in _ENDS.items():
        text, clicked = job.text(name), job.is_given(f"{name}_POINT")
        places = parts_of(text)
        if bool(places) == clicked:
            fault = "not both" if clicked else "as it has neither"
            raise QgsProcessingException(
                f"Give the {name.lower()} a station's name or a point on the map, {fault}."
            )
        if clicked:
            point = _in_degrees(job, name, lines_crs)
            places = [_nearest(job, name.lower(), point, list_stations())]
        elif SEPARATOR in text and any(row["name"] == text for row in list_stations()):
            places = [text]
        arguments += [f"{flag}={place}" for place in places]
    return arguments


def _in_degrees(job: Job, end: str, lines_crs: Any) -> Any:
    value = (job.parameters, f"{end}_POINT", job.context)
    crs = job.algorithm.parameterAsPointCrs(*value)
    transform = QgsCoordinateTransform(
        crs if crs.isValid() else lines_crs,
        QgsCoordinateReferenceSystem(DEGREES),
        job.context.transformContext(),
    )
    try:
        point = transform.transform(job.algorithm.parameterAsPoint(*value))
    except QgsCsException:
        point = None
    if point is None or not (abs(point.x()) <= 180 and abs(point.y()) <= 90):
        raise QgsProcessingException(
            f"The {end.lower()}'s point is not on the globe. Give its CRS, as in "
            f"86.06,55.34 [{DEGREES}]."
        )
    return point


def _nearest(job: Job, end: str, point: Any, stations: list[dict[str, Any]]) -> str:
    on_track = [row for row in stations if row["on_track"]]
    if not on_track:
        return f"{point.x():.6f},{point.y():.6f}"
    ruler = QgsDistanceArea()
    ruler.setSourceCrs(QgsCoordinateReferenceSystem(DEGREES), job.context.transformContext())
    ruler.setEllipsoid("EPSG:7030")
    distances = [ruler.measureLine(point, QgsPointXY(row["lon"], row["lat"])) for row in on_track]
    metres = min(distances)
    station = on_track[distances.index(metres)]
    name, away = str(station["name"]), f"{metres / 1000:.1f} km from the click"
    if metres > _FARTHEST_METRES:
        raise QgsProcessingException(
            f"The station nearest to the {end}, {name}, is {away}. Click closer, or type LON,LAT "
            "as the station for a place on the open line."
        )
    tell = job.warnings.append if metres > _DOUBTFUL_METRES else job.feedback.pushInfo
    tell(f"The {end} is {name}, {away}.")
    # The command lists namesakes in the order in which it numbers them.
    namesakes = [row for row in stations if row["name"] == name]
    return f"{name}#{namesakes.index(station) + 1}" if len(namesakes) > 1 else name
