"""The buttons that zoom and move a map on which things are placed."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from baraza.engine.geo.mercator import EQUATOR_KM
from baraza.figures import kit
from baraza.figures.maps.frame import Frame
from baraza.language import _

PAN_PIXELS = 150


class Move(NamedTuple):
    """A button that moves the view."""

    sign: str
    name: str
    east: float = 0  # of the world's width
    south: float = 0
    zoom: float = 1  # a factor


def moves_html(frame: Frame) -> kit.Html:
    """Return the buttons. Each is the action `look`, with the arguments of `looking_at`."""
    step = PAN_PIXELS / frame.zoom
    moves = [
        Move("+", _("Zoom in"), zoom=2),
        Move("−", _("Zoom out"), zoom=0.5),
        Move("←", _("West"), east=-step),
        Move("↑", _("North"), south=-step),
        Move("↓", _("South"), south=step),
        Move("→", _("East"), east=step),
    ]
    buttons = []
    for move in moves:
        action = ["look", frame.x + move.east, frame.y + move.south, frame.zoom * move.zoom]
        buttons.append(kit.button(move.sign, action, kind="sign", name=move.name))
    return kit.buttons(*buttons, kind="quiet")


def looking_at(frame: Frame, x: float, y: float, zoom: float) -> Frame:
    """Return the frame with this middle and zoom. It shows no more than the world, and no less than a kilometre."""
    x, y = np.clip([x, y], (0, 0.05), (1, 0.95)).tolist()
    return replace(frame, x=x, y=y, zoom=min(max(zoom, frame.width), frame.width * EQUATOR_KM))
