"""The life stages, scenarios, shapes and time series of an EwE file. A damaged one is named and left out."""

from collections.abc import Callable, Iterable, Mapping
from typing import TypeVar, get_args

from baraza.engine import limits
from baraza.engine.errors import InputError, LimitError, Message, listed, say
from baraza.engine.files.sources import distinct_names
from baraza.engine.gear.foodweb.ecosim_inputs import (
    EFFORT,
    MOST_MONTHS,
    DataSet,
    Effect,
    Effort,
    Link,
    Series,
    SeriesType,
    Shape,
    Species,
    Stage,
    StoredScenario,
    Terms,
    Weight,
)
from baraza.engine.gear.foodweb.formats.ewe.tables import Record, Tables
from baraza.engine.gear.foodweb.formats.ewe.values import stages_caveat
from baraza.engine.gear.foodweb.formats.time_series import NO_TARGET, NOT_RUN
from baraza.engine.gear.model import FoodWeb
from baraza.engine.gear.scenario import is_study_setting
from baraza.engine.names import tidy

Part = TypeVar("Part")
ES = "EcosimScenario"
OF_A_SCENARIO = "Group ForcingMatrix Fleet PredPreyShape ShapeMedWeightsGroup ShapeMedWeightsFleet"
UNUSED = {
    "CapacityDrivers": say("The scenario “{name}” has environmental responses, which Baraza does not run."),
    "LandingsShape": say("The scenario “{name}” has shapes on prices, which Baraza does not run."),
}
SHAPES = ("EcosimShapeTime", "EcosimShapeEggProd", "EcosimShapeMediation", "EcosimShapeFishRate")
USED = (
    *(ES + part for part in ("", *OF_A_SCENARIO.split(), *UNUSED)),
    *(f"EcosimTimeSeries{part}" for part in ("", "Dataset", "Group", "Fleet")),
    *SHAPES,
    *("EcosimShape", "Stanza", "StanzaLifeStage", "EcosimStanzaShape"),
)
TERMS = {
    "most_production": "Pbmaxs",
    "longest_feeding": "FtimeMax",
    "feeding_adjustment": "FtimeAdjust",
    "feeding_mortality": "MoPred",
    "risk": "RiskTime",
    "catchability": "QmQo",
    "handling": "CmCo",
    "switching": "SwitchPower",
    "additive": "AdditivePredMort",
}
KINDS = {
    1: "search",
    2: "exposure",
    3: "area",
    4: "exposure and area",
    6: "production",
    7: "production",
    8: "mortality",
}
LEFT_OUT = say("“{name}” is left out. The rest of the model is not affected.")


def _about(message: Message, name: str) -> Message:
    return Message(message.template, {"name": name})


def _known(record: Record, column: str, names: Mapping[str, str]) -> str:
    record.require_whole()
    if (key := record.key(column)) not in names:
        raise InputError(say("{field} cannot be “{value}”.", record.place, field=column, value=key))
    return names[key]


class _Reader:
    def __init__(
        self, web: FoodWeb, tables: Tables, groups: Mapping[str, tuple[str, Record]], gears: Mapping[str, str]
    ) -> None:
        self.web, self.tables, self.gears = web, tables, gears
        self.groups = {key: name for key, (name, _) in groups.items()}
        self.records, self.group_named = dict(groups.values()), dict(zip(web.group_names, web.groups, strict=True))
        self.shapes: dict[str, Shape] = {}
        self.caveats: list[Message] = []
        self.points = 0

    def each(self, table: str, column: str, read: Callable[[str, Record], Part], most: int) -> list[Part]:
        """Whatever can be read of the rows of a table, under distinct names."""
        found: list[Part] = []
        try:
            records = self.tables[table]
        except InputError as error:
            self.tables.leave_out(_about(LEFT_OUT, table), error)
            return found
        titles = (tidy(record.text(column))[: limits.NAME_LENGTH - 20] for record in records)
        titles = (f"{title} (EwE)" if table == ES and is_study_setting(title) else title for title in titles)
        for name, record in zip(distinct_names(self.tables.source, titles), records, strict=True):
            try:
                with record.building():
                    limits.require_between(len(found) + 1, 1, most, table)
                    found.append(read(name, record))
            except InputError as error:
                self.tables.leave_out(_about(LEFT_OUT, name), error)
        return found

    def _counted(self, values: list[float | None]) -> list[float | None]:
        limits.require_count(self.points + len(values), "points")
        self.points += len(values)
        return values

    def shape(self, user: Record, column: str) -> Shape | None:
        """That which a row names, if any. Whatever is constant at its end is cut off."""
        if (user.number(column) or 0) <= 0:
            return None
        if (key := user.key(column)) not in self.shapes:
            found = [(table, row) for table in SHAPES for row in self.tables.where(table, "ShapeID", key)]
            if not found:
                raise InputError(say("{field} cannot be “{value}”.", user.place, field=column, value=key))
            table, record = found[0]
            with record.building():
                values = [1.0 if x is None else x for x in record.numbers("zScale")][: MOST_MONTHS + 1] or [1.0]
                is_curve, last = table == "EcosimShapeMediation", 1 if table == "EcosimShapeFishRate" else values[-1]
                while not is_curve and len(values) > 1 and values[-1] == values[-2] == last:
                    values.pop()
                if len(self.shapes) >= limits.SHAPES:
                    raise LimitError(
                        say("{field} is too long: the limit is {bound}.", field=table, bound=limits.SHAPES)
                    )
                self.shapes[key] = Shape(
                    name=f"{tidy(record.text('Title'))[:100]} ({key})".strip(),
                    seasonal=any(row.flag("IsSeasonal") for row in self.tables.where("EcosimShape", "ShapeID", key)),
                    base=(record.number("IMedBase") or max(len(values) // 3, 1)) if is_curve else None,
                    values=self._counted([*values]),
                )
        return self.shapes[key]

    def _egg_shape(self, name: str, key: str) -> str | None:
        for row in self.tables.where("EcosimStanzaShape", "StanzaID", key):
            if row.amount("HatchCodeShapeID") > 0:
                self.caveats.append(say("“{name}” is stocked from a hatchery, which Baraza does not run.", name=name))
            try:
                return shape.name if (shape := self.shape(row, "EggprodShapeID")) else None
            except InputError as error:
                self.caveats += self.tables.leave_out(say("“{name}” spawns evenly through the year.", name=name), error)
        return None

    def species(self, name: str, record: Record) -> Species:
        stages = []
        for row in self.tables.where("StanzaLifeStage", "StanzaID", record.key("StanzaID")):
            with row.building():
                fields = row.given(first_month="AgeStart", spawning="SpawnProp")
                stages.append(Stage(group=_known(row, "GroupID", self.groups), **fields))
        stages.sort(key=lambda stage: stage.first_month)
        by_number, leading = {str(k): stage.group for k, stage in enumerate(stages, 1)}, {}
        for field, column in (("leading_biomass", "LeadingLifeStage"), ("leading_qb", "LeadingCB")):
            given = record.amount(column) > 0 or not stages
            leading[field] = _known(record, column, by_number) if given else stages[-1].group
        first, eating = (self.group_named[group] for group in leading.values())
        if not (first.biomass and (eating.qb or eating.pq) and all(self.group_named[x.group].pb for x in stages)):
            raise InputError(say("The stages of “{name}” lack a PB, or the leading biomass or QB.", name=name))
        if record.amount("RecStanza") > 0:
            self.caveats.append(say("“{name}” gets another species' recruits, which Baraza does not run.", name=name))
        return Species(
            name=name,
            growth=self.records[first.name].number("vbK"),
            fixed_fecundity=record.flag("FixedFecundity"),
            egg_shape=self._egg_shape(name, record.key("StanzaID")),
            stages=stages,
            **leading,
            **record.given(maturity="WmatWinf", accumulation_rate="BABsplit", recruitment_power="RecPower"),
        )

    def _effects(self, rows: Iterable[Record], groups: Mapping[str, str], not_run: list[Message]) -> list[Effect]:
        found = []
        for row in rows:
            predator, prey, code = (
                _known(row, "PredID", groups),
                _known(row, "PreyID", groups),
                row.amount("FunctionType"),
            )
            is_passive = predator == prey and not self.group_named[prey].eats
            kind = "production" if is_passive and code == 1 else KINDS.get(int(code))
            if (shape := self.shape(row, "ShapeID")) and kind:
                found.append(Effect(shape=shape.name, kind=kind, predator=predator, prey=prey))
            elif shape:
                not_run.append(
                    say("“{name}” is applied in a way that Baraza does not run.", row.place, name=shape.name)
                )
        return found

    def scenario(self, name: str, record: Record) -> StoredScenario:
        def rows(part: str) -> list[Record]:
            return self.tables.where(ES + part, "ScenarioID", record.key("ScenarioID"))

        groups, terms, links, weights, efforts = {}, [], [], [], []
        not_run = [_about(message, name) for part, message in UNUSED.items() if rows(part)]
        for row in rows("Group"):
            with row.building():
                groups[row.key("GroupID")] = group = _known(row, "EcopathGroupID", self.groups)
                terms.append(Terms(group=group, **row.given(**self._terms_of(group))))
        for row in rows("ForcingMatrix"):
            with row.building():
                predator, prey = groups.get(row.key("PredID")), groups.get(row.key("PreyID"))
                if (
                    predator
                    and prey in self.group_named[predator].diet
                    and row.number("vulnerability") not in (None, 2)
                ):
                    links.append(Link(predator=predator, prey=prey, vulnerability=row.number("vulnerability")))
        effects = self._effects(rows("PredPreyShape"), groups, not_run)
        used = {key for key, shape in self.shapes.items() if shape.name in {effect.shape for effect in effects}}
        for owner, names in (("Group", groups), ("Fleet", self.gears)):
            for row in (row for row in rows(f"ShapeMedWeights{owner}") if row.key("ShapeID") in used):
                with row.building():
                    target = {"group" if owner == "Group" else "gear": _known(row, f"{owner}ID", names)}
                    weights.append(
                        Weight(shape=self.shapes[row.key("ShapeID")].name, weight=row.amount("MedWeights"), **target)
                    )
        for row in (row for row in rows("Fleet") if row.key("EcopathFleetID") in self.gears):
            if (shape := self.shape(row, "FishRateShapeID")) and shape.values != (1,):
                efforts.append(Effort(gear=self.gears[row.key("EcopathFleetID")], shape=shape.name))
        if energetic := [group for group, row in self.records.items() if row.number("Energy") not in (None, 0, 1)]:
            not_run.append(say("The energy content of these groups is not run: {groups}.", groups=listed(energetic)))
        nutrients = self.shape(record, "NutForcingShapeID")
        return StoredScenario(
            name=name,
            nutrient_shape=nutrients and nutrients.name,
            terms=[each for each in terms if each != Terms(group=each.group)],
            links=links,
            effects=effects,
            weights=weights,
            efforts=efforts,
            not_run=not_run,
            **record.given(
                years="TotalTime",
                fast_weight="sorwt",
                free_nutrients="NutBaseFreeProp",
                shortest_feeding="ForagingTimeLowerLimit",
            ),
        )

    def _terms_of(self, name: str) -> dict[str, str]:
        """Those that can matter to this group. The others may hold anything."""
        group = self.group_named[name]
        idle = ["most_production"] if group.eats or group.detritus else []
        idle += [] if group.eats else ["longest_feeding", "feeding_adjustment", "risk", "handling", "switching"]
        return {field: column for field, column in TERMS.items() if field not in idle}

    def _series(self, record: Record, points: int) -> Series | Message:
        name, kind = tidy(record.text("DatName"))[: limits.NAME_LENGTH] or "?", int(record.amount("DatType"))
        if kind not in get_args(SeriesType):
            return Message(NOT_RUN.template, {"name": name, "type": kind})
        owner, names = ("Fleet", self.gears) if kind == EFFORT else ("Group", self.groups)
        rows = self.tables.where(f"EcosimTimeSeries{owner}", "TimeSeriesID", record.key("TimeSeriesID"))
        if not (target := rows and names.get(rows[0].key(f"{owner}ID"))):
            return _about(NO_TARGET, name)
        values = record.numbers("TimeValues")
        values = self._counted((values + [0.0] * points)[: points or len(values)])
        gaps = [None if value is None or value < 0 else value for value in values]
        return Series(name=name, type=kind, target=target, values=gaps, **record.given(weight="WtType"))

    def data_set(self, name: str, record: Record) -> DataSet:
        series, not_run, points = [], [], int(record.amount("NumPoints"))
        limits.require_between(points, 0, MOST_MONTHS, "NumPoints")
        rows = self.tables.where("EcosimTimeSeries", "DatasetID", record.key("DatasetID"))
        for row in sorted(rows, key=lambda row: row.key("Sequence").zfill(20)):
            try:
                with row.building():
                    found = self._series(row, points)
            except InputError as error:
                not_run += self.tables.leave_out(_about(LEFT_OUT, tidy(row.text("DatName"))[:100]), error)
            else:
                not_run.append(found) if isinstance(found, Message) else series.append(found)
        names = distinct_names(self.tables.source, (each.name for each in series))
        series = [each if each.name == new else each.replace(name=new) for each, new in zip(series, names, strict=True)]
        monthly = record.amount("DataInterval") == 1
        return DataSet(
            name=name, monthly=monthly, series=series, not_run=not_run, **record.given(first_year="FirstYear")
        )


def with_ecosim(
    web: FoodWeb, tables: Tables, groups: Mapping[str, tuple[str, Record]], gears: Mapping[str, str]
) -> FoodWeb:
    """`groups` and `gears` are by their ids in the file."""
    reader, linked = _Reader(web, tables, groups, gears), set[str]()

    def species_of(name: str, record: Record) -> Species:
        found = reader.species(name, record)
        web.replace(species=[found.replace(egg_shape=None)])
        if twice := linked.intersection(names := [stage.group for stage in found.stages]):
            raise InputError(say("“{name}” appears twice. Each needs a name of its own.", name=min(twice)))
        linked.update(names)
        return found

    species = reader.each("Stanza", "StanzaName", species_of, limits.GROUPS)
    scenarios = reader.each(ES, "ScenarioName", reader.scenario, limits.STORED)
    data_sets = reader.each("EcosimTimeSeriesDataset", "DatasetName", reader.data_set, limits.STORED)
    stages = (reader.groups.get(row.key("GroupID")) for row in tables["StanzaLifeStage"])
    if apart := [name for name in stages if name and name not in linked]:
        reader.caveats.append(stages_caveat(apart))
    used = {name for stored in scenarios for name in stored.shapes} | {each.egg_shape for each in species}
    shapes = [shape for shape in reader.shapes.values() if shape.name in used]
    caveats = [*web.caveats, *reader.caveats]
    return web.replace(species=species, shapes=shapes, scenarios=scenarios, data_sets=data_sets, caveats=caveats)
