"""Cut the Juruá and Unguja from GSHHG (Wessel and Smith; LGPL). Needs Debian's `gmt` and `gmt-gshhg-full`."""

import json
import subprocess
import tempfile
from pathlib import Path

import shapely

WEST, EAST, SOUTH, NORTH = -68.3, -66.7, -6.5, -4.7
UNGUJA = "39.15/39.65/-6.55/-5.65"
DATA = Path(__file__).parent.parent / "data"
Line = list[list[float]]


def coast(region: str, feature: str) -> list[Line]:
    with tempfile.TemporaryDirectory() as folder:  # gmt leaves a history file
        command = ["gmt", "coast", f"-R{region}", "-Df", "-M", feature]
        text = subprocess.run(command, cwd=folder, check=True, capture_output=True, text=True).stdout
    segments = [segment.splitlines()[1:] for segment in text.split(">")[1:]]
    return [[[round(float(x), 4) for x in point.split()] for point in segment] for segment in segments]


def in_the_next_valley(line: Line) -> bool:
    return all(x > -67.3 and y < -5.5 for x, y in line)


def rivers() -> list[Line]:
    lines = coast(f"{WEST}/{EAST}/{SOUTH}/{NORTH}", "-Ia")
    inside = [[[x, y] for x, y in line if WEST <= x <= EAST and SOUTH <= y <= NORTH] for line in lines]
    return [line for line in inside if len(line) > 2 and not in_the_next_valley(line)]


def islands() -> list[list[Line]]:
    shores = shapely.polygonize([shapely.LineString(line) for line in coast(UNGUJA, "-W") if len(line) > 1])
    return [
        [shapely.get_coordinates(each.simplify(0.0005).exterior).tolist()] for each in shores.geoms if each.area > 1e-5
    ]


def main() -> None:
    for place, kind, shapes in (("jurua", "MultiLineString", rivers()), ("chwaka", "MultiPolygon", islands())):
        outline = {
            "type": "Feature",
            "properties": {"source": "GSHHG, Wessel and Smith (LGPL)", "use": "drawing only"},
            "geometry": {"type": kind, "coordinates": shapes},
        }
        (DATA / place / "outline.geojson").write_text(json.dumps(outline, separators=(",", ":")) + "\n")


if __name__ == "__main__":
    main()
