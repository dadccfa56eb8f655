"""What a table can be to a food web, and which of several that look alike is meant. Names are only hints."""

import re
from collections import Counter
from collections.abc import Sequence
from pathlib import PurePath

from baraza.engine.errors import say
from baraza.engine.files.matrices import header_of
from baraza.engine.files.reading_log import Role
from baraza.engine.files.sheets import Grid, one_of
from baraza.engine.names import as_text, fold, unaccented

MODEL = Role("model", say("The groups and their rates"))
DIET = Role("diet", say("Diets"))
PEDIGREE = Role("pedigree", say("How sure the inputs are"))
LANDINGS = Role("landings", say("Landings"))
DISCARDS = Role("discards", say("Discards"))
MORTALITY = Role("discard-mortality", say("The share of discards that die"))
PRICES = Role("prices", say("Prices"))
FLEETS = Role("gears", say("Gears"))
FATES = Role("detritus-fate", say("Where the dead and the discards go"))
DISCARD_FATES = Role("discard-fate", say("Where the discards go"))
FLOWS = Role("other-production", say("Migration and accumulation"))
NOTHING = Role("none", say("Nothing that is needed"))
HINTS = {
    MODEL: "model input inputs base",
    DIET: "diet diets dieta dietas",
    LANDINGS: "landings landing landed desembarques desembarque",
    DISCARDS: "discards discard discarded descartes",
    PRICES: "price prices preco precos precio precios bei",
}


def _words(text: str) -> Counter[str]:
    return Counter(re.findall(r"[^\W\d_]+|\d+", unaccented(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text))))


def hints(grid: Grid, model: Grid | None = None) -> set[str]:
    """The words of a table's name and title, less those of the model's: that may well be called “no discards”."""

    def words(each: Grid) -> Counter[str]:
        titles = [as_text(cell) for row in each.rows[:3] if row.number < header_of(each).number for cell in row.cells]
        return _words(" ".join([PurePath(each.source.name).stem, each.sheet, *titles]))

    return set(words(grid) - words(model) if model else words(grid))


def pick(grids: Sequence[Grid], role: Role, model: Grid | None = None) -> Grid | None:
    """The one pointed out, or the one that is named for its role. Or else ask."""
    free = [grid for grid in grids if grid.pointed_as() in (None, "", role.key)]
    likeliest = (
        [grid for grid in free if grid.pointed_as() is not None]
        or [grid for grid in free if fold(grid.sheet or grid.source.title) == fold(role.key)]
        or [grid for grid in free if hints(grid, model).intersection(HINTS.get(role, "").split())]
        or free
    )
    return one_of(likeliest, role) if likeliest else None


def belonging(grids: Sequence[Grid], model: Grid, rivals: Sequence[Grid]) -> list[Grid]:
    """Where several models lie together: not the tables whose names are more like another's."""

    def likeness(grid: Grid, other: Grid) -> int:
        return (_words(grid.name) & _words(other.name)).total()

    others = [rival for rival in rivals if rival is not model]
    return [
        grid
        for grid in grids
        if not any(grid is each for each in (model, *rivals))
        and (grid.pointed_as() or all(likeness(grid, model) >= likeness(grid, rival) for rival in others))
    ]
