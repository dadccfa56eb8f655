"""Lengths in the units that people use. A scenario holds centimetres."""

import math
from dataclasses import dataclass

from baraza.engine.gear import FoodWeb
from baraza.language import _, rounded

DECIMALS = 4  # of a centimetre. A quarter of an inch needs three


@dataclass(frozen=True)
class Unit:
    """A unit of length, with the steps in which people set a rule in it.

    Attributes
    ----------
    cm
        The centimetres in one of it.
    opening_step, fish_step
        The step of a gap or a mesh, and that of a fish's length, in this unit.
    """

    cm: float
    opening_step: float
    fish_step: float

    def stepped(self, length_cm: float, step: float, way: int) -> float:
        """Return the next whole step above (`way` 1) or below (−1) a length, in cm."""
        steps = round(length_cm / self.cm / step, 6)
        next_step = math.floor(steps) + 1 if way > 0 else math.ceil(steps) - 1
        return round(next_step * step * self.cm, DECIMALS)

    def nearest(self, length_cm: float, step: float) -> float:
        """Return the whole step that is nearest to a length, in cm."""
        return round(max(round(length_cm / self.cm / step), 1) * step * self.cm, DECIMALS)


CM = Unit(cm=1, opening_step=0.5, fish_step=1)
INCH = Unit(cm=2.54, opening_step=0.25, fish_step=0.5)
MM = Unit(cm=0.1, opening_step=5, fish_step=10)
UNITS = {"cm": CM, "inch": INCH, "mm": MM}


def unit_names() -> dict[str, str]:
    return {"cm": _("cm"), "inch": _("inches"), "mm": _("mm")}


def in_unit(length_cm: float, unit: Unit) -> str:
    """Word a length, such as “3 cm” or “1.25 in”."""
    amount = rounded(round(length_cm / unit.cm, 2), 4)
    wordings = {
        CM: _("{length} cm", length=amount),
        INCH: _("{length} in", length=amount),
        MM: _("{length} mm", length=amount),
    }
    return wordings[unit]


def _is_whole_step(length_cm: float, unit: Unit) -> bool:
    return math.isclose(unit.nearest(length_cm, unit.opening_step), length_cm, abs_tol=10**-DECIMALS)


def unit_of_answers(web: FoodWeb) -> str:
    """Return the key of the unit in which people gave a model's meshes and lengths: inches, or else cm."""
    answers = [gear.mesh_cm for gear in web.gears]
    for group in web.groups:
        if group.stock:
            answers += [group.stock.longest_cm, group.stock.mature_cm]
    given = [length for length in answers if length]
    in_inches = sum(_is_whole_step(length, INCH) for length in given)
    in_cm = sum(_is_whole_step(length, CM) for length in given)
    return "inch" if in_inches > in_cm else "cm"


def as_set(length_cm: float) -> str:
    """Word a rule's length for everybody: in cm, and first in inches if it was set in those."""
    if _is_whole_step(length_cm, INCH) and not _is_whole_step(length_cm, CM):
        return f"{in_unit(length_cm, INCH)} ({in_unit(round(length_cm, 1), CM)})"
    return in_unit(length_cm, CM)
