"""A model from Ecopath with Ecosim."""

from collections import defaultdict
from typing import Any

from baraza.engine import limits
from baraza.engine.errors import InputError, Message, say
from baraza.engine.files import Source
from baraza.engine.files.documents import laid_out_as
from baraza.engine.files.reading_log import Role, Use
from baraza.engine.files.sources import distinct_names
from baraza.engine.gear.foodweb.formats.ewe import ecosim
from baraza.engine.gear.foodweb.formats.ewe.tables import Record, Tables, single
from baraza.engine.gear.foodweb.formats.ewe.values import EweFleet, gears_of, once_only
from baraza.engine.gear.model import DIET_LIMIT, DIET_TOLERANCE, ROUNDED_DIET, FoodWeb, Group, Pedigree
from baraza.engine.names import tidy

Fields = dict[str, Any]
Named = dict[str, tuple[str, Record]]  # by id
DETRITUS, WET_WEIGHT = 2, 5
USED = (
    "EcopathModel",
    "EcopathGroup",
    "EcopathDietComp",
    "EcopathFleet",
    "EcopathCatch",
    "EcopathDiscardFate",
    "EcopathGroupPedigree",
    "Pedigree",
    *ecosim.USED,
)
WHOLE = Role("model", say("A whole food web"))
CATCH = {
    "landings": "Landing",
    "discards": "Discards",
    "dying": "DiscardMortality",
    "prices": "Price",
    "fate": "DiscardFate",
}
RANGES = {"BiomassAreaInput": "biomass", "Biomass": "biomass", "PBInput": "pb", "QBInput": "qb", "DietComp": "diet"}


def _named(source: Source, records: list[Record], key: str, name: str) -> Named:
    ordered = sorted(records, key=lambda record: record.amount("Sequence"))
    names = distinct_names(source, (tidy(record.text(name)) for record in ordered))
    return {record.key(key): (each, record) for each, record in zip(names, ordered, strict=True)}


def _group_fields(record: Record) -> Fields:
    if (kind := float(record.text("Type"))) == DETRITUS:
        # A pool's accumulation is a result in EwE: the surplus that it keeps.
        return {
            "detritus": True,
            "biomass": record.number("Biomass") or None,
            "immigration": max(record.amount("DtImports"), 0),
        }
    other = record.number("OtherMort")
    fish, invertebrate = record.flag("GroupIsFish"), record.flag("GroupIsInvert")
    return {
        "producer_share": kind,
        "biomass": record.number("Biomass") or None,
        "pb": record.number("ProdBiom") or None,
        "qb": record.number("ConsBiom") or None,
        "ee": record.number("EcoEfficiency") if other is None else 1 - other,
        "pq": record.number("ProdCons") or None,
        "unassimilated": record.amount("Unassim"),
        "accumulation": record.amount("BiomAcc"),
        "accumulation_rate": record.amount("BiomAccRate"),
        "immigration": record.amount("Immigration"),
        "emigration": record.amount("Emigration"),
        "emigration_rate": record.amount("EmigRate"),
        "imported_diet": record.amount("ImpVar"),
        "category": None if fish == invertebrate else "fish" if fish else "invertebrate",
    }


def _settle_diet(group: Fields, caveats: list[Message], runs: bool) -> None:
    """EwE scales each diet to 1 before it balances, and a mixotroph's QB there is what it really eats.

    It leaves a diet that is only rounded. That shows only where its own `runs` are repeated.
    """
    share = group.get("producer_share", 1)
    total = sum(group["diet"].values()) + group.get("imported_diet", 0)
    if share == 1:
        group["imported_diet"] = 0.0
    elif runs and not share and 1e-6 < abs(total - 1) <= ROUNDED_DIET:
        return
    elif abs(total - 1) <= DIET_LIMIT or (share and total):
        group["diet"] = {prey: single(part / total) for prey, part in group["diet"].items()}
        group["imported_diet"] = single(group["imported_diet"] / total)
        if abs(total - 1) > DIET_TOLERANCE and not share:
            caveats.append(
                say(
                    "The diet of “{name}” summed to {total}, and was scaled to 1 as EwE does.",
                    name=group["name"],
                    total=round(total, 3),
                )
            )
        if share and group["qb"]:
            group["qb"], group["unassimilated"] = group["qb"] / (1 - share), group["unassimilated"] * (1 - share)
        if share and group["imported_diet"]:
            caveats.append(
                say(
                    "“{name}” is a mixotroph with imported food, so its trophic level and its predators' differ a "
                    "little from EwE's.",
                    name=group["name"],
                )
            )


def _groups(tables: Tables, named: Named, caveats: list[Message]) -> list[Group]:
    fields: dict[str, Fields] = {
        key: once_only(_group_fields(record)) | {"name": name, "diet": {}, "fate": {}}
        for key, (name, record) in named.items()
    }
    for stage in tables["StanzaLifeStage"]:  # EwE leaves a life stage's accumulation out of its EE
        fields.get(stage.key("GroupID"), {}).update(accumulation=0.0, accumulation_rate=0.0)
    for record in tables["EcopathDietComp"]:
        record.require_whole()
        predator, prey = fields.get(record.key("PredID")), fields.get(record.key("PreyID"))
        if predator and prey:
            if (share := record.amount("Diet")) and predator.get("producer_share", 1) < 1:
                predator["diet"][prey["name"]] = share
            if (share := record.amount("DetritusFate")) and prey.get("detritus") and prey is not predator:
                predator["fate"][prey["name"]] = share
    for each in fields.values():
        _settle_diet(each, caveats, tables.has_rows("EcosimScenario"))
    levels = {level.key("LevelID"): level.number("Confidence") for level in tables["Pedigree"]}
    ranges: dict[str, Fields] = defaultdict(dict)
    for record in tables["EcopathGroupPedigree"]:
        percent = record.number("Confidence") or levels.get(record.key("LevelID"))
        if percent and percent > 0 and record.key("VarName") in RANGES:
            ranges[record.key("GroupID")][RANGES[record.key("VarName")]] = min(percent / 100, 1)
    return [Group(pedigree=Pedigree(**ranges[key]), **each) for key, each in fields.items()]


def _fleets(tables: Tables, named: Named, groups: Named) -> dict[str, EweFleet]:
    costs = ("FixedCost", "VariableCost", "SailingCost")
    fleets = {key: EweFleet(costs=tuple(record.amount(x) for x in costs)) for key, (_, record) in named.items()}
    for record in (*tables["EcopathCatch"], *tables["EcopathDiscardFate"]):
        record.require_whole()
        if (fleet := fleets.get(record.key("FleetID"))) and (group := groups.get(record.key("GroupID"))):
            for part, column in CATCH.items():
                if (value := record.number(column)) is not None:
                    getattr(fleet, part)[group[0]] = value
    return {named[key][0]: fleet for key, fleet in fleets.items()}


def read_ewe(source: Source) -> FoodWeb:
    with laid_out_as("EwE", source):
        tables = Tables(source, USED)
        if "EcopathGroup" not in tables:
            raise InputError(
                say(
                    "This file holds no Ecopath model: it has no table of groups. A plug-in's database, such as the "
                    "value chain's, lies beside the model's own file."
                )
            )
        limits.require_count(len(tables["EcopathGroup"]), "groups")
        limits.require_count(len(tables["EcopathFleet"]), "gears")
        groups = _named(source, tables["EcopathGroup"], "GroupID", "GroupName")
        fleets = _named(source, tables["EcopathFleet"], "FleetID", "FleetName")
        about = next(iter(tables["EcopathModel"]), None) or Record(source.place, [], [])
        about.is_whole = True  # its other texts may hold stray commas too
        area, caveats = about.amount("Area") if about.amount("Area") > 0 else 1.0, []
        if about.number("UnitCurrency") not in (None, WET_WEIGHT):
            caveats.append(say("This model is not in wet weight. Read t/km² as its own unit."))
        gears = gears_of(_fleets(tables, fleets, groups), area, caveats)
        source.account.use(Use(source.name, WHOLE))
        source.account.leave_out(say("Ecospace and the pools' accumulation are not used.", source.place))
        web = FoodWeb(
            name=tidy(about.text("Name"))[: limits.NAME_LENGTH] or source.title,
            groups=_groups(tables, groups, caveats),
            gears=gears,
            area_km2=area,
            currency=about.text("UnitMonetary"),
            caveats=caveats,
        )
        return ecosim.with_ecosim(web, tables, groups, {key: name for key, (name, _) in fleets.items()})
