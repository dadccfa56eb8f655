"""A model from Ecopath with Ecosim. Its .eiixml, Access and SQLite files hold the same tables."""

import csv
import math
from collections import defaultdict
from typing import Any

from baraza.engine import limits
from baraza.engine.errors import InputError, Message, listed, say
from baraza.engine.files import Source
from baraza.engine.files.account import Role, Use
from baraza.engine.files.documents import first_character, laid_out_as, read_xml, unpacked
from baraza.engine.files.sources import damaged, distinct_names
from baraza.engine.gear.formats.ewe_values import Fleet, gears_of, once_only, stages_caveat
from baraza.engine.gear.model import DIET_LIMIT, DIET_TOLERANCE, FoodWeb, Group, Pedigree
from baraza.engine.names import tidy

Record = dict[str, Any]
Tables = dict[str, list[Record]]
NOT_GIVEN, DETRITUS, WET_WEIGHT = -9999, 2, 5
USED = (
    "EcopathModel",
    "EcopathGroup",
    "EcopathDietComp",
    "EcopathFleet",
    "EcopathCatch",
    "EcopathDiscardFate",
    "EcopathGroupPedigree",
    "Pedigree",
    "StanzaLifeStage",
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


def kind_of(source: Source) -> str | None:
    if source.data.startswith(b"SQLite format 3"):
        return "sqlite"
    if source.data[4:19] in (b"Standard Jet DB", b"Standard ACE DB"):
        return "access"
    return "xml" if first_character(source) == "<" else None


def _xml_tables(source: Source) -> dict[str, list[list[Any]]]:
    tables = {}
    for table in read_xml(source).iter("Table"):
        if table.get("Name") in USED:
            header = [column.split(":")[0] for column in table.attrib["Columns"].split(",")]
            # A row is one line of CSV, but its text may hold line breaks without quotes.
            lines = (" ".join((row.text or "").splitlines()) for row in table)
            try:
                tables[table.attrib["Name"]] = [header, *(next(csv.reader([line]), []) for line in lines)]
            except csv.Error:
                raise damaged(source) from None
    return tables


def _single(value: float) -> float:
    """EwE keeps no more digits than these."""
    return float(f"{value:.8g}")


def _number(record: Record, column: str) -> float | None:
    if record.get(column) in (None, ""):
        return None
    try:
        value = _single(float(record[column]))
    except ValueError:
        raise InputError(say("{field} cannot be “{value}”.", field=column, value=record[column])) from None
    return None if value == NOT_GIVEN or math.isnan(value) else value


def _amount(record: Record, column: str) -> float:
    return _number(record, column) or 0.0


def _named(source: Source, records: list[Record], key: str, name: str) -> dict[str, tuple[str, Record]]:
    ordered = sorted(records, key=lambda record: float(record["Sequence"]))
    names = distinct_names(source, (tidy(record[name] or "") for record in ordered))
    return {str(record[key]): (each, record) for each, record in zip(names, ordered, strict=True)}


def _group_fields(record: Record) -> Record:
    if (kind := float(record["Type"])) == DETRITUS:
        # A pool's accumulation is a result in EwE: the surplus that it keeps.
        return {
            "detritus": True,
            "biomass": _number(record, "Biomass") or None,
            "immigration": max(_amount(record, "DtImports"), 0),
        }
    other = _number(record, "OtherMort")
    fish, invertebrate = (
        str(record.get(flag)).lower() in ("true", "1", "-1") for flag in ("GroupIsFish", "GroupIsInvert")
    )
    return {
        "producer_share": kind,
        "biomass": _number(record, "Biomass") or None,
        "pb": _number(record, "ProdBiom") or None,
        "qb": _number(record, "ConsBiom") or None,
        "ee": _number(record, "EcoEfficiency") if other is None else 1 - other,
        "pq": _number(record, "ProdCons") or None,
        "unassimilated": _amount(record, "Unassim"),
        "accumulation": _amount(record, "BiomAcc"),
        "accumulation_rate": _amount(record, "BiomAccRate"),
        "immigration": _amount(record, "Immigration"),
        "emigration": _amount(record, "Emigration"),
        "emigration_rate": _amount(record, "EmigRate"),
        "imported_diet": _amount(record, "ImpVar"),
        "category": None if fish == invertebrate else "fish" if fish else "invertebrate",
    }


def _settle_diet(group: Record, caveats: list[Message]) -> None:
    """EwE scales each diet to 1 before it balances, and a mixotroph's QB there is what it really eats."""
    share = group.get("producer_share", 1)
    total = sum(group["diet"].values()) + group.get("imported_diet", 0)
    if share == 1:
        group["imported_diet"] = 0.0
    elif abs(total - 1) <= DIET_LIMIT or (share and total):
        group["diet"] = {prey: _single(part / total) for prey, part in group["diet"].items()}
        group["imported_diet"] = _single(group["imported_diet"] / total)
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


def _groups(tables: Tables, named: dict[str, tuple[str, Record]], caveats: list[Message]) -> list[Group]:
    fields: dict[str, Record] = {
        key: once_only(_group_fields(record)) | {"name": name, "diet": {}, "fate": {}}
        for key, (name, record) in named.items()
    }
    for record in tables["EcopathDietComp"]:
        predator, prey = fields.get(str(record["PredID"])), fields.get(str(record["PreyID"]))
        if predator and prey:
            if (share := _amount(record, "Diet")) and predator.get("producer_share", 1) < 1:
                predator["diet"][prey["name"]] = share
            if (share := _amount(record, "DetritusFate")) and prey.get("detritus") and prey is not predator:
                predator["fate"][prey["name"]] = share
    for each in fields.values():
        _settle_diet(each, caveats)
    levels = {str(level["LevelID"]): _number(level, "Confidence") for level in tables.get("Pedigree", [])}
    ranges: dict[str, Record] = defaultdict(dict)
    for record in tables.get("EcopathGroupPedigree", []):
        percent = _number(record, "Confidence") or levels.get(str(record["LevelID"]))
        if percent and percent > 0 and record["VarName"] in RANGES:
            ranges[str(record["GroupID"])][RANGES[record["VarName"]]] = min(percent / 100, 1)
    return [Group(pedigree=Pedigree(**ranges[key]), **each) for key, each in fields.items()]


def _fleets(source: Source, tables: Tables, groups: dict[str, tuple[str, Record]]) -> dict[str, Fleet]:
    limits.require_count(len(tables.get("EcopathFleet", [])), "gears")
    named = _named(source, tables.get("EcopathFleet", []), "FleetID", "FleetName")
    costs = ("FixedCost", "VariableCost", "SailingCost")
    fleets = {key: Fleet(costs=tuple(_amount(record, x) for x in costs)) for key, (_, record) in named.items()}
    for record in (*tables.get("EcopathCatch", []), *tables.get("EcopathDiscardFate", [])):
        if (fleet := fleets.get(str(record["FleetID"]))) and (group := groups.get(str(record["GroupID"]))):
            for part, column in CATCH.items():
                if (value := _number(record, column)) is not None:
                    getattr(fleet, part)[group[0]] = value
    return {named[key][0]: fleet for key, fleet in fleets.items()}


def _caveats(tables: Tables, groups: dict[str, tuple[str, Record]], about: Record) -> list[Message]:
    caveats = []
    if stages := [groups[key][0] for x in tables.get("StanzaLifeStage", []) if (key := str(x["GroupID"])) in groups]:
        caveats.append(stages_caveat(stages))
    if growing := [name for name, record in groups.values() if name in stages and _amount(record, "BiomAcc")]:
        caveats.append(
            say(
                "The accumulation of these life stages counts in their EE here, so it may differ from EwE's: {groups}.",
                groups=listed(growing),
            )
        )
    if _number(about, "UnitCurrency") not in (None, WET_WEIGHT):
        caveats.append(say("This model is not in wet weight. Read t/km² as its own unit."))
    return caveats


def read_ewe(source: Source) -> FoodWeb:
    with laid_out_as("EwE", source):
        kind = kind_of(source) or "xml"
        raw = _xml_tables(source) if kind == "xml" else unpacked(kind, source, *USED)
        # The model's description may hold stray commas, so only there a row may be ragged.
        tables = {
            name: [dict(zip(rows[0], row, strict=name != "EcopathModel")) for row in rows[1:]]
            for name, rows in raw.items()
        }
        if "EcopathGroup" not in tables:
            raise InputError(
                say(
                    "This file holds no Ecopath model: it has no table of groups. A plug-in's database, such as the "
                    "value chain's, lies beside the model's own file."
                )
            )
        limits.require_count(len(tables["EcopathGroup"]), "groups")
        groups = _named(source, tables["EcopathGroup"], "GroupID", "GroupName")
        about = (tables.get("EcopathModel") or [{}])[0]
        area = _amount(about, "Area") if _amount(about, "Area") > 0 else 1.0
        caveats = _caveats(tables, groups, about)
        gears = gears_of(_fleets(source, tables, groups), area, caveats)
        source.account.use(Use(source.name, WHOLE))
        source.account.leave_out(
            say(
                "Only the Ecopath model is used: no Ecosim or Ecospace scenarios, fitted vulnerabilities, time "
                "series or pools' accumulation.",
                source.place,
            )
        )
        return FoodWeb(
            name=tidy(about.get("Name") or "")[: limits.NAME_LENGTH] or source.title,
            groups=_groups(tables, groups, caveats),
            gears=gears,
            area_km2=area,
            currency=str(about.get("UnitMonetary") or ""),
            caveats=caveats,
        )
