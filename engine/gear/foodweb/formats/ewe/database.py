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
from baraza.engine.gear.foodweb.formats.ewe.tables import NamedRecord, Record, Tables, single
from baraza.engine.gear.foodweb.formats.ewe.values import EweCosts, EweFleet, gears_of, once_only
from baraza.engine.gear.model import DIET_LIMIT, DIET_TOLERANCE, ROUNDED_DIET, FoodWeb, Group, Pedigree
from baraza.engine.names import tidy

Fields = dict[str, Any]  # of a `Group`, while it is being read
Named = dict[str, NamedRecord]  # by id
DETRITUS = 2  # EwE's type of group. From 0 to 1, the type is the share that it produces as a plant
WET_WEIGHT = 5  # EwE's number for the unit t/km²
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
# EwE's column for each field of an `EweFleet`.
CATCH = {
    "landings": "Landing",
    "discards": "Discards",
    "dying": "DiscardMortality",
    "prices": "Price",
    "fate": "DiscardFate",
}
# The field of a `Pedigree` for each of EwE's variables.
RANGES = {"BiomassAreaInput": "biomass", "Biomass": "biomass", "PBInput": "pb", "QBInput": "qb", "DietComp": "diet"}


def read_ewe(source: Source) -> FoodWeb:
    """Read an .eiixml, Access or SQLite file: the Ecopath model, and what Ecosim has stored beside it."""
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
        about = tables["EcopathModel"][0] if tables["EcopathModel"] else Record(source.place, [], [])
        about.is_whole = True  # its other texts may hold stray commas too
        area = about.amount("Area") if about.amount("Area") > 0 else 1.0
        caveats = []
        if about.number("UnitCurrency") not in (None, WET_WEIGHT):
            caveats.append(say("This model is not in wet weight. Read t/km² as its own unit."))
        gears = gears_of(_read_fleets(tables, fleets, groups), area, caveats)
        source.account.use(Use(source.name, WHOLE))
        source.account.leave_out(say("Ecospace and the pools' accumulation are not used.", source.place))
        web = FoodWeb(
            name=tidy(about.text("Name"))[: limits.NAME_LENGTH] or source.title,
            groups=_read_groups(tables, groups, caveats),
            gears=gears,
            area_km2=area,
            currency=about.text("UnitMonetary"),
            caveats=caveats,
        )
        gear_names = {fleet_id: fleet.name for fleet_id, fleet in fleets.items()}
        return ecosim.with_ecosim(web, tables, groups, gear_names)


def _named(source: Source, records: list[Record], id_column: str, name_column: str) -> Named:
    """Put groups or fleets in the model's order, and give each a name of its own."""
    ordered = sorted(records, key=lambda record: record.amount("Sequence"))
    names = distinct_names(source, (tidy(record.text(name_column)) for record in ordered))
    return {record.key(id_column): NamedRecord(name, record) for name, record in zip(names, ordered, strict=True)}


def _read_groups(tables: Tables, named: Named, caveats: list[Message]) -> list[Group]:
    groups: dict[str, Fields] = {}
    for group_id, (name, record) in named.items():
        groups[group_id] = once_only(_group_fields(record)) | {"name": name, "diet": {}, "fate": {}}
    for stage in tables["StanzaLifeStage"]:
        if stage.key("GroupID") in groups:  # EwE leaves a life stage's accumulation out of its EE
            groups[stage.key("GroupID")].update(accumulation=0.0, accumulation_rate=0.0)
    _add_diets_and_fates(tables, groups)
    for fields in groups.values():
        _scale_diet(fields, caveats, has_scenarios=tables.has_rows("EcosimScenario"))
    ranges = _pedigree_ranges(tables)
    return [Group(pedigree=Pedigree(**ranges[group_id]), **fields) for group_id, fields in groups.items()]


def _group_fields(record: Record) -> Fields:
    """Return a group's Ecopath inputs under Baraza's field names, from its record in the EwE database."""
    group_type = float(record.text("Type"))
    if group_type == DETRITUS:
        # A pool's accumulation is a result in EwE: the surplus that it keeps.
        return {
            "detritus": True,
            "biomass": record.number("Biomass") or None,
            "immigration": max(record.amount("DtImports"), 0),
        }
    other_mortality = record.number("OtherMort")
    return {
        "producer_share": group_type,
        "biomass": record.number("Biomass") or None,
        "pb": record.number("ProdBiom") or None,
        "qb": record.number("ConsBiom") or None,
        "ee": record.number("EcoEfficiency") if other_mortality is None else 1 - other_mortality,
        "pq": record.number("ProdCons") or None,
        "unassimilated": record.amount("Unassim"),
        "accumulation": record.amount("BiomAcc"),
        "accumulation_rate": record.amount("BiomAccRate"),
        "immigration": record.amount("Immigration"),
        "emigration": record.amount("Emigration"),
        "emigration_rate": record.amount("EmigRate"),
        "imported_diet": record.amount("ImpVar"),
        "category": _category(record),
    }


def _category(record: Record) -> str | None:
    is_fish = record.flag("GroupIsFish")
    if is_fish == record.flag("GroupIsInvert"):
        return None
    return "fish" if is_fish else "invertebrate"


def _add_diets_and_fates(tables: Tables, groups: dict[str, Fields]) -> None:
    """Fill in what each group eats, and the pools that its dead go to. EwE keeps both in one table of pairs."""
    for record in tables["EcopathDietComp"]:
        record.require_whole()
        predator = groups.get(record.key("PredID"))
        prey = groups.get(record.key("PreyID"))
        if not predator or not prey:
            continue
        diet_share = record.amount("Diet")
        if diet_share and predator.get("producer_share", 1) < 1:
            predator["diet"][prey["name"]] = diet_share
        fate_share = record.amount("DetritusFate")
        if fate_share and prey.get("detritus") and prey is not predator:
            predator["fate"][prey["name"]] = fate_share


def _scale_diet(group: Fields, caveats: list[Message], has_scenarios: bool) -> None:
    """Scale a group's diet to 1, as EwE does before it balances.

    EwE leaves a diet that is only rounded. That shows only where its own scenarios are repeated.
    """
    producer_share = group.get("producer_share", 1)
    if producer_share == 1:  # a plant or a pool
        group["imported_diet"] = 0.0
        return
    is_mixotroph = bool(producer_share)
    total = sum(group["diet"].values()) + group.get("imported_diet", 0)
    error = abs(total - 1)
    if has_scenarios and not is_mixotroph and 1e-6 < error <= ROUNDED_DIET:
        return
    can_be_scaled = error <= DIET_LIMIT or (is_mixotroph and total)
    if not can_be_scaled:
        return  # the model refuses it
    group["diet"] = {prey: single(share / total) for prey, share in group["diet"].items()}
    group["imported_diet"] = single(group["imported_diet"] / total)
    if is_mixotroph:
        _convert_mixotroph(group, caveats)
    elif error > DIET_TOLERANCE:
        caveats.append(
            say(
                "The diet of “{name}” summed to {total}, and was scaled to 1 as EwE does.",
                name=group["name"],
                total=round(total, 3),
            )
        )


def _convert_mixotroph(group: Fields, caveats: list[Message]) -> None:
    """Convert the rates of a group that is partly a plant. In EwE its QB is only what it really eats."""
    consumer_share = 1 - group["producer_share"]
    if group["qb"]:
        group["qb"] /= consumer_share
        group["unassimilated"] *= consumer_share
    if group["imported_diet"]:
        caveats.append(
            say(
                "“{name}” is a mixotroph with imported food, so its trophic level and its predators' differ a "
                "little from EwE's.",
                name=group["name"],
            )
        )


def _pedigree_ranges(tables: Tables) -> dict[str, Fields]:
    """Read how far each input may be off, as a share of it, by the group's id."""
    percent_of_level = {level.key("LevelID"): level.number("Confidence") for level in tables["Pedigree"]}
    ranges: dict[str, Fields] = defaultdict(dict)
    for record in tables["EcopathGroupPedigree"]:
        percent = record.number("Confidence") or percent_of_level.get(record.key("LevelID"))
        field = RANGES.get(record.key("VarName"))
        if percent and percent > 0 and field:
            ranges[record.key("GroupID")][field] = min(percent / 100, 1)
    return ranges


def _read_fleets(tables: Tables, named: Named, groups: Named) -> dict[str, EweFleet]:
    """Read each fleet's costs, catches, prices and the fate of its discards, by its name."""
    fleets = {}
    for fleet_id, (_, record) in named.items():
        costs = EweCosts(record.amount("FixedCost"), record.amount("VariableCost"), record.amount("SailingCost"))
        fleets[fleet_id] = EweFleet(costs=costs)
    for record in (*tables["EcopathCatch"], *tables["EcopathDiscardFate"]):
        record.require_whole()
        fleet = fleets.get(record.key("FleetID"))
        group = groups.get(record.key("GroupID"))
        if fleet and group:
            for field, value in record.given(**CATCH).items():
                getattr(fleet, field)[group.name] = value
    return {named[fleet_id].name: fleet for fleet_id, fleet in fleets.items()}
