"""EwE's types of time series, by number and by name."""

import re

from baraza.engine.errors import say
from baraza.engine.files.cells import Cell, is_number, parse_number
from baraza.engine.names import as_text, fold

NOT_A_TYPE = say("“{value}” is no type of series, such as relative biomass, biomass, catch, effort or F.")
# EwE's abbreviations come first. Of the types that are not run, only the number matters.
TYPE_NAMES = {
    0: "BiomassRel, BRel, relative biomass, index, cpue, survey, relative, abundance, "
    "biomasse relative, indice, abondance",
    1: "BiomassAbs, BAbs, biomass, absolute biomass, biomassa, biomasa, biomasse, biomasse absolue",
    -1: "BiomassForcing, BForced, forced biomass",
    3: "FishingEffort, effort, esforco, esfuerzo, juhudi, effort de pêche",
    4: "FishingMortality, F, mortalité par pêche",
    5: "TotalMortality, Z, mortalité totale",
    6: "Catches, C, catch, captura, mavuno, captures, capture",
    -6: "CatchesForcing, CForced, forced catch",
    61: "CatchesRel, CRel, relative catch, captures relatives",
    2: "TimeForcing, Forcing",
    -5: "ConstantTotalMortality, FConst",
    7: "AverageWeight, WAvg",
    8: "EcotracerConcRel, ConcRel",
    9: "EcotracerConcAbs, ConcAbs",
    10: "DiscardProportion",
    11: "DiscardMortality",
    12: "Landings, débarquements",
    13: "Discards, rejets",
    14: "Catchabilities",
    104: "FishingMortalityRef",
}
TYPES: dict[str, int] = {}  # EwE's number for each folded name
for _code, _names in TYPE_NAMES.items():
    TYPES.update(dict.fromkeys(map(fold, _names.split(",")), _code))
# EwE's series of prices and costs, as `fold` spells them. None is run.
MONEY_TYPES = re.compile("(offvesselprice|effortcost|sailcost|fixedcost)(abs|rel)?")


def parse_type(cell: Cell) -> int | str:
    """Return EwE's number for a type of series that is given by number or by name. Prices and costs keep their name."""
    if MONEY_TYPES.fullmatch(fold(cell)):
        return as_text(cell)
    if is_number(cell):
        code = parse_number(cell, ".")
        if code == int(code):
            return int(code)
    if fold(cell) not in TYPES:
        raise ValueError(cell)
    return TYPES[fold(cell)]
