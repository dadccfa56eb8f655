"""The lakes on the map that zooms, with the links along which fish swim."""

import math
from functools import lru_cache
from operator import itemgetter
from typing import NamedTuple

import numpy as np
import pandas as pd
import pydeck

from baraza import language
from baraza.engine.lakes import Riverscape
from baraza.engine.lakes.location_checks import problems
from baraza.engine.lakes.readouts import nearest_links
from baraza.engine.values import Floats
from baraza.figures.charts import DOWN, GUARDED, NEUTRAL, OPEN, WATER, rgb
from baraza.figures.lakes.maps import spreading
from baraza.figures.lakes.maps.layout import short_names
from baraza.figures.maps import deck
from baraza.figures.maps.base_map import Land
from baraza.figures.maps.marks import Box

# Pixels.
HEIGHT = 460
NARROW = 340  # every screen has room for this width
WIDE = 700
RADIUS_LIMITS = (4, 16)  # of the largest mark
RING_GAP = 3  # from a mark to the ring around it

SMALLEST_RADIUS = 0.6  # of the largest
SHARE_UNDER_MARKS = 0.25  # of the map, at most
LINKS_A_LAKE = 12  # all of them would bury a large map
MOST_LABELS_IN_A_CROWD = 16
MOST_OF_NOTE = 6  # lakes that are named even where the line to the name must cross other marks

Names = tuple[str, ...]


class FixedLayers(NamedTuple):
    """Where the lakes' marks stand, and what lies around them. Neither a tap nor a slider changes it."""

    places: spreading.Places
    under: list[deck.Layer]
    labels: list[deck.Label]  # of all but the lakes


def _largest_radius(lake_count: int, width: int) -> float:
    """Return the radius at which all marks have room to stand apart."""
    side = math.sqrt(SHARE_UNDER_MARKS * width * HEIGHT / lake_count)
    return float(np.clip((side - spreading.GAP) / 2, *RADIUS_LIMITS))


@lru_cache(maxsize=16)
def places_of(riverscape: Riverscape, width: int) -> spreading.Places:
    """Return where the marks stand on a map of this width, whatever the plan."""
    return spreading.spread(riverscape, width, HEIGHT, _largest_radius(len(riverscape.lakes), width))


def _radii(riverscape: Riverscape, abundance: Floats, width: int) -> Floats:
    """Return each lake's radius. Its area grows with the fish, on a scale that stays the same from plan to plan."""
    share = np.minimum(abundance / riverscape.capacity.max(), 1)
    largest = _largest_radius(len(riverscape.lakes), width)
    return largest * np.sqrt(SMALLEST_RADIUS**2 + share * (1 - SMALLEST_RADIUS**2))


def _links_layer(riverscape: Riverscape, positions: list[list[float]], reach_km: float) -> deck.Layer:
    pairs = nearest_links(riverscape, reach_km, LINKS_A_LAKE)
    links = [{"a": positions[one], "b": positions[other]} for one, other in pairs]
    return deck.layer(
        "LineLayer", "links", links, getSourcePosition="@@=a", getTargetPosition="@@=b", getColor=[*rgb(NEUTRAL), 70]
    )


@lru_cache(maxsize=16)
def _lake_names(riverscape: Riverscape, width: int, of_note: Names, dark: bool) -> spreading.Drawn:
    """Return the names that fit beside the marks and the villages. Lakes `of_note` choose first, then the largest."""
    places = places_of(riverscape, width)
    first = [riverscape.names.index(name) for name in of_note]
    largest_first = np.argsort(-riverscape.capacity, kind="stable").tolist()
    order = list(dict.fromkeys(first + largest_first))
    if len(order) > spreading.FEW_LAKES:
        order = order[:MOST_LABELS_IN_A_CROWD]
    radii = _radii(riverscape, riverscape.capacity, width) + spreading.GAP / 2
    obstacles = list(places.obstacles)
    for village in _village_labels(riverscape):
        x, y = places.frame.pixels(np.array([village.at]))[0]
        across, down = 2 * deck.half_size_of(village.name)
        obstacles.append(Box(x, y, across, down))
    among_villages = places._replace(obstacles=obstacles)
    return spreading.names(among_villages, radii, short_names(riverscape.names), order, dark, max(len(first), 1))


def _village_labels(riverscape: Riverscape) -> list[deck.Label]:
    return [
        deck.Label((village.longitude, village.latitude), "⌂ " + village.name[: deck.LONGEST_NAME])
        for village in riverscape.villages
    ]


def _problem_marks(riverscape: Riverscape) -> tuple[deck.Layer, list[deck.Label]]:
    """Return a ring and a label for each doubtful place and each gap in the river."""
    marks = []
    labels = []
    for problem in problems(riverscape):
        position = (problem.longitude, problem.latitude)
        name = deck.inert(problem.label)
        marks.append({"at": position, "label": name})
        labels.append(deck.Label(position, f"! {name[: deck.LONGEST_NAME]}", (0, -36)))
    rings = deck.layer(
        "ScatterplotLayer",
        "problems",
        marks,
        getPosition="@@=at",
        getRadius=26,
        getLineColor=rgb(DOWN),
        getLineWidth=3,
        radiusUnits="pixels",
        lineWidthUnits="pixels",
        stroked=True,
        filled=False,
    )
    return rings, labels


@lru_cache(maxsize=16)
def _fixed_layers(
    riverscape: Riverscape, land: Land, reach_km: float, width: int, dark: bool, language_code: str
) -> FixedLayers:
    places = places_of(riverscape, width)
    ground = spreading.ground(riverscape, places, land, dark)
    links = _links_layer(riverscape, places.positions(), reach_km)
    leaders = spreading.leaders_layer(riverscape, places, rgb(WATER))
    rings, problem_labels = _problem_marks(riverscape)
    labels = [*problem_labels, *ground.labels, *_village_labels(riverscape)]
    return FixedLayers(places, [*ground.layers, links, leaders, rings], labels)


def _rings_layer(points: list[dict[str, object]], dark: bool) -> deck.Layer:
    look = {"getLineColor": deck.INK[dark], "getLineWidth": 2, "stroked": True, "filled": False}
    pixels = {"radiusUnits": "pixels", "lineWidthUnits": "pixels"}
    return deck.layer(
        "ScatterplotLayer", "changed", points, getPosition="@@=at", getRadius="@@=radius", **look, **pixels
    )


def lake_map(
    riverscape: Riverscape,
    lakes: pd.DataFrame,
    land: Land,
    reach_km: float,
    width: int,
    dark: bool,
    taps: int = 0,
    changed: Names = (),
    own: str | None = None,
) -> pydeck.Deck:
    """Return the map of an outcome's `lakes`, on which guarded lakes are filled and open ones are rings.

    The lakes' layer is named after the number of `taps` so far, so that it forgets the last one.
    A lake whose status the plan has `changed` gets a dark ring. It and the reader's `own` lake are named first.
    """
    of_note = (own, *changed) if own else changed
    fixed = _fixed_layers(riverscape, land, reach_km, width, dark, language.current())
    names = _lake_names(riverscape, width, of_note[:MOST_OF_NOTE], dark)
    radii = _radii(riverscape, lakes["abundance"].to_numpy(), width)
    positions = fixed.places.positions()
    paper = [16, 28, 30] if dark else [255, 255, 255]
    guarded_paint = {"fill": rgb(GUARDED), "edge": paper, "width": 1}
    open_paint = {"fill": paper, "edge": rgb(OPEN), "width": 3}
    points = []
    rings = []
    for index, (lake, is_guarded) in enumerate(zip(riverscape.lakes, lakes["protected"], strict=True)):
        circle = {"lake": index, "at": positions[index], "radius": round(radii[index], 1)}
        paint = guarded_paint if is_guarded else open_paint
        # The hint has nothing that a tap changes, since a tooltip that shows is not renewed.
        points.append({**circle, **paint, "hint": deck.inert(lake.name)})
        if lake.name in changed:
            rings.append({"at": positions[index], "radius": round(radii[index] + RING_GAP, 1)})
    circles = deck.layer(
        "ScatterplotLayer",
        f"lakes-{taps}",
        sorted(points, key=itemgetter("radius"), reverse=True),
        getPosition="@@=at",
        getRadius="@@=radius",
        getFillColor="@@=fill",
        getLineColor="@@=edge",
        getLineWidth="@@=width",
        radiusUnits="pixels",
        lineWidthUnits="pixels",
        stroked=True,
        pickable=True,
    )
    labels = deck.label_layer([*names.labels, *fixed.labels], dark)
    layers = [*fixed.under, *names.layers, circles, _rings_layer(rings, dark), labels]
    return deck.CompactDeck(layers, fixed.places.frame.view())
