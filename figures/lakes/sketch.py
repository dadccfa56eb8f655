"""The map as SVG, for the report."""

import numpy as np
import pandas as pd

from baraza.engine.lakes import Riverscape
from baraza.figures.charts import GUARDED, OPEN, WATER, xml_text
from baraza.figures.lakes.layout import HEIGHT, WIDTH, fit_view, label_offsets, mercator, radii, thinned
from baraza.figures.lakes.words import status_names

STYLES = {True: f'fill="{GUARDED}" stroke="white"', False: f'fill="white" stroke="{OPEN}" stroke-width="3"'}


def map_svg(riverscape: Riverscape, lakes: pd.DataFrame) -> str:
    view = fit_view(riverscape.column("longitude"), riverscape.column("latitude"))
    centre = mercator(np.array([view.longitude]), np.array([view.latitude]))

    def pixels(points: object) -> np.ndarray:
        return (
            (mercator(*np.reshape(np.array(points), (-1, 2)).T) - centre) * 2**view.zoom + (WIDTH / 2, HEIGHT / 2)
        ).round(1)

    places, radius = (
        pixels([(x.longitude, x.latitude) for x in riverscape.lakes]),
        radii(riverscape, lakes["abundance"].to_numpy()),
    )
    shapes = [
        f'<polyline fill="none" stroke="{WATER}" stroke-width="2" points="{" ".join(map(str, pixels(line).ravel()))}"/>'
        for line in thinned(riverscape.river)
    ]
    shapes += [
        f'<circle cx="{places[k, 0]}" cy="{places[k, 1]}" r="{radius[k]:.1f}" {STYLES[lakes["protected"][k]]}/>'
        for k in np.argsort(-radius)
    ]
    shapes += [
        f'<text x="{places[k, 0] + x:.0f}" y="{places[k, 1] + y + 4:.0f}" text-anchor="middle">'
        f"{xml_text(riverscape.names[k][:24])}</text>"
        for k, (x, y) in label_offsets(riverscape, view).items()
    ]
    shapes += [
        f'<circle cx="0" cy="{14 + 20 * row}" r="6" {STYLES[status]}/>'
        f'<text x="12" y="{18 + 20 * row}">{xml_text(name)}</text>'
        for row, (status, name) in enumerate(status_names().items())
    ]
    frame = f'viewBox="-12 0 {WIDTH + 24} {HEIGHT}" font-family="sans-serif" font-size="12"'
    return f'<svg xmlns="http://www.w3.org/2000/svg" {frame}>{"".join(shapes)}</svg>'
