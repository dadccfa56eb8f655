"""A plan as a map."""

import json

import pandas as pd

from baraza.engine.lakes.model import Riverscape


def plan_geojson(riverscape: Riverscape, plan: pd.DataFrame, notes: list[str]) -> str:
    """Write a plan as GeoJSON, with a point for each lake. `plan` has a row for each lake, in order."""
    properties = json.loads(plan.drop(columns=["latitude", "longitude"]).to_json(orient="records", double_precision=15))
    features = [
        {
            "type": "Feature",
            "geometry": {"type": "Point", "coordinates": [lake.longitude, lake.latitude]} if lake.located else None,
            "properties": row,
        }
        for lake, row in zip(riverscape.lakes, properties, strict=True)
    ]
    return json.dumps({"type": "FeatureCollection", "notes": notes, "features": features}, ensure_ascii=False)
