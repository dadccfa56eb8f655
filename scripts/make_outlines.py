"""Cut the Juruá's outline from GSHHG (Wessel and Smith; LGPL). Needs Debian's `gmt` and `gmt-gshhg-full`."""

import json
import subprocess
import tempfile
from pathlib import Path

WEST, EAST, SOUTH, NORTH = -68.3, -66.7, -6.5, -4.7
TARGET = Path(__file__).parent.parent / "data" / "jurua" / "outline.geojson"


def in_the_next_valley(line: list[list[float]]) -> bool:
    return all(x > -67.3 and y < -5.5 for x, y in line)


def rivers() -> list[list[list[float]]]:
    with tempfile.TemporaryDirectory() as folder:  # gmt leaves a history file
        command = ["gmt", "coast", f"-R{WEST}/{EAST}/{SOUTH}/{NORTH}", "-Df", "-M", "-Ia"]
        text = subprocess.run(command, cwd=folder, check=True, capture_output=True, text=True).stdout
    segments = [segment.splitlines()[1:] for segment in text.split(">")[1:]]
    lines = [[[round(float(x), 4) for x in point.split()] for point in segment] for segment in segments]
    inside = [[[x, y] for x, y in line if WEST <= x <= EAST and SOUTH <= y <= NORTH] for line in lines]
    return [line for line in inside if len(line) > 2 and not in_the_next_valley(line)]


def main() -> None:
    outline = {
        "type": "Feature",
        "properties": {"source": "GSHHG, Wessel and Smith (LGPL)", "use": "drawing only"},
        "geometry": {"type": "MultiLineString", "coordinates": rivers()},
    }
    TARGET.write_text(json.dumps(outline, separators=(",", ":")) + "\n")


if __name__ == "__main__":
    main()
