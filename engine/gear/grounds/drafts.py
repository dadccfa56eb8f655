"""An outline that is being drawn."""

from collections.abc import Sequence
from typing import Annotated

from pydantic import Field

from baraza.engine.gear.grounds import editing
from baraza.engine.gear.grounds.outlines import drawn
from baraza.engine.gear.model import FoodWeb
from baraza.engine.geo.outlines import MOST_POINTS, Position, rings_of
from baraza.engine.geo.places import Line
from baraza.engine.names import Names
from baraza.engine.values import Name, Value


class Draft(Value):
    """The corners that have been drawn of one ground. It is kept beside the model until it is finished."""

    name: Name
    corners: Annotated[Line, Field(max_length=MOST_POINTS)] = ()

    def extended(self, corners: Sequence[Position]) -> "Draft":
        return self.replace(corners=[*self.corners, *corners])


def finished(web: FoodWeb, draft: Draft, mend: bool = False) -> FoodWeb:
    """Return the model with the draft as the outline of a new ground, or of the ground that has its name."""
    name = Names(web.ground_names).find(draft.name) or draft.name
    others = {other: shape for other, shape in editing.shapes_of(web).items() if other != name}
    return editing.outlined(web, {name: rings_of(drawn(name, draft.corners, others, mend))})
