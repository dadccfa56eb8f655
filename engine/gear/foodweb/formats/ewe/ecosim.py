"""The life stages, scenarios, shapes and time series of an EwE file. A damaged one is named and left out."""

from collections.abc import Callable, Mapping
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
from baraza.engine.gear.foodweb.formats.ewe.tables import NamedRecord, Record, Tables
from baraza.engine.gear.foodweb.formats.ewe.values import stages_caveat
from baraza.engine.gear.foodweb.formats.time_series.drafts import NOT_RUN
from baraza.engine.gear.foodweb.formats.time_series.ewe_table import NO_TARGET
from baraza.engine.gear.model import FoodWeb
from baraza.engine.gear.scenario import is_study_setting
from baraza.engine.names import tidy

Part = TypeVar("Part")
SCENARIO = "EcosimScenario"  # the table of scenarios, and the start of the names of their other tables
SCENARIO_PARTS = ("Group", "ForcingMatrix", "Fleet", "PredPreyShape", "ShapeMedWeightsGroup", "ShapeMedWeightsFleet")
PARTS_NOT_RUN = {
    "CapacityDrivers": say("The scenario “{name}” has environmental responses, which Baraza does not run."),
    "LandingsShape": say("The scenario “{name}” has shapes on prices, which Baraza does not run."),
}
MEDIATION_SHAPES = "EcosimShapeMediation"
EFFORT_SHAPES = "EcosimShapeFishRate"
SHAPES = ("EcosimShapeTime", "EcosimShapeEggProd", MEDIATION_SHAPES, EFFORT_SHAPES)
USED = (
    SCENARIO,
    *(SCENARIO + part for part in (*SCENARIO_PARTS, *PARTS_NOT_RUN)),
    *(f"EcosimTimeSeries{part}" for part in ("", "Dataset", "Group", "Fleet")),
    *SHAPES,
    "EcosimShape",
    "Stanza",
    "StanzaLifeStage",
    "EcosimStanzaShape",
)
DEFAULT_VULNERABILITY = 2
# EwE's column for each field of `Terms`.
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
FEEDING_TERMS = ("longest_feeding", "feeding_adjustment", "risk", "handling", "switching")
# What a shape multiplies, by EwE's type of function.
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


def with_ecosim(web: FoodWeb, tables: Tables, groups: Mapping[str, NamedRecord], gears: Mapping[str, str]) -> FoodWeb:
    """Return the food web with what Ecosim stored in its file. `groups` and `gears` are by their ids there."""
    reader = _Reader(web, tables, groups, gears)
    species = reader.read_rows("Stanza", "StanzaName", reader.species, limits.GROUPS)
    scenarios = reader.read_rows(SCENARIO, "ScenarioName", reader.scenario, limits.STORED)
    data_sets = reader.read_rows("EcosimTimeSeriesDataset", "DatasetName", reader.data_set, limits.STORED)

    stages = [reader.group_names.get(row.key("GroupID")) for row in tables["StanzaLifeStage"]]
    unlinked = [name for name in stages if name and name not in reader.linked_stages]
    if unlinked:
        reader.caveats.append(stages_caveat(unlinked))
    used_shapes = {one.egg_shape for one in species}
    for scenario in scenarios:
        used_shapes.update(scenario.shapes)
    shapes = [shape for shape in reader.shapes.values() if shape.name in used_shapes]
    caveats = [*web.caveats, *reader.caveats]
    return web.replace(species=species, shapes=shapes, scenarios=scenarios, data_sets=data_sets, caveats=caveats)


def _about(message: Message, name: str) -> Message:
    return Message(message.template, {"name": name})


def _known(record: Record, column: str, names: Mapping[str, str]) -> str:
    """Return the name for the id in a column, or refuse the row."""
    record.require_whole()
    key = record.key(column)
    if key not in names:
        raise InputError(say("{field} cannot be “{value}”.", record.place, field=column, value=key))
    return names[key]


def _title(table: str, text: str) -> str:
    """Return the name of a stored part. A scenario may not be called like one of the study's settings."""
    title = tidy(text)[: limits.NAME_LENGTH - 20]
    return f"{title} (EwE)" if table == SCENARIO and is_study_setting(title) else title


def _shape_values(table: str, record: Record) -> list[float]:
    """Read a shape's points. Over time, what is constant at the end is cut off; for effort, only a run of ones."""
    values = [1.0 if value is None else value for value in record.numbers("zScale")]
    values = values[: MOST_MONTHS + 1] or [1.0]
    if table == MEDIATION_SHAPES:
        return values
    constant = 1 if table == EFFORT_SHAPES else values[-1]
    while len(values) > 1 and values[-1] == values[-2] == constant:
        values.pop()
    return values


class _Reader:
    """Reads the stored parts one by one, and gathers the shapes that they use and the caveats that they need."""

    def __init__(
        self, web: FoodWeb, tables: Tables, groups: Mapping[str, NamedRecord], gears: Mapping[str, str]
    ) -> None:
        self.web = web
        self.tables = tables
        self.gear_names = gears  # by id
        self.group_names = {group_id: group.name for group_id, group in groups.items()}
        self.group_records = {group.name: group.record for group in groups.values()}
        self.groups = {group.name: group for group in web.groups}
        self.shapes: dict[str, Shape] = {}  # by id
        self.linked_stages: set[str] = set()
        self.caveats: list[Message] = []
        self.point_count = 0  # of all shapes and series

    def read_rows(self, table: str, name_column: str, read: Callable[[str, Record], Part], most: int) -> list[Part]:
        """Return whatever can be read of the rows of a table, under distinct names."""
        try:
            records = self.tables[table]
        except InputError as error:
            self.tables.leave_out(_about(LEFT_OUT, table), error)
            return []
        titles = (_title(table, record.text(name_column)) for record in records)
        parts: list[Part] = []
        for name, record in zip(distinct_names(self.tables.source, titles), records, strict=True):
            try:
                with record.building():
                    limits.require_between(len(parts) + 1, 1, most, table)
                    parts.append(read(name, record))
            except InputError as error:
                self.tables.leave_out(_about(LEFT_OUT, name), error)
        return parts

    def _count_points(self, count: int) -> None:
        limits.require_count(self.point_count + count, "points")
        self.point_count += count

    def _shape(self, user: Record, column: str) -> Shape | None:
        """Return the shape that a row names in this column, if any."""
        if user.amount(column) <= 0:
            return None
        shape_id = user.key(column)
        if shape_id in self.shapes:
            return self.shapes[shape_id]
        rows_by_table = {table: self.tables.where(table, "ShapeID", shape_id) for table in SHAPES}
        for table, rows in rows_by_table.items():
            if rows:
                with rows[0].building():
                    self.shapes[shape_id] = self._read_shape(table, rows[0], shape_id)
                return self.shapes[shape_id]
        raise InputError(say("{field} cannot be “{value}”.", user.place, field=column, value=shape_id))

    def _read_shape(self, table: str, record: Record, shape_id: str) -> Shape:
        """Return one of EwE's shapes: a series of values that forces or mediates a rate."""
        values = _shape_values(table, record)
        if len(self.shapes) >= limits.SHAPES:
            raise LimitError(say("{field} is too long: the limit is {bound}.", field=table, bound=limits.SHAPES))
        seasonal = any(row.flag("IsSeasonal") for row in self.tables.where("EcosimShape", "ShapeID", shape_id))
        base = None
        if table == MEDIATION_SHAPES:
            base = record.number("IMedBase") or max(len(values) // 3, 1)
        self._count_points(len(values))
        title = tidy(record.text("Title"))[:100]
        return Shape(name=f"{title} ({shape_id})".strip(), seasonal=seasonal, base=base, values=values)

    def species(self, name: str, record: Record) -> Species:
        """Read a species with life stages, which EwE calls a multi-stanza group."""
        stages = self._stages(record)
        leading_biomass = self._leading_stage(record, "LeadingLifeStage", stages)
        leading_qb = self._leading_stage(record, "LeadingCB", stages)
        has_biomass = self.groups[leading_biomass].biomass
        has_consumption = self.groups[leading_qb].qb or self.groups[leading_qb].pq
        if not (has_biomass and has_consumption and all(self.groups[stage.group].pb for stage in stages)):
            raise InputError(say("The stages of “{name}” lack a PB, or the leading biomass or QB.", name=name))
        if record.amount("RecStanza") > 0:
            self.caveats.append(say("“{name}” gets another species' recruits, which Baraza does not run.", name=name))
        species = Species(
            name=name,
            growth=self.group_records[leading_biomass].number("vbK"),
            fixed_fecundity=record.flag("FixedFecundity"),
            egg_shape=self._egg_shape(name, record.key("StanzaID")),
            stages=stages,
            leading_biomass=leading_biomass,
            leading_qb=leading_qb,
            **record.given(maturity="WmatWinf", accumulation_rate="BABsplit", recruitment_power="RecPower"),
        )
        self.web.replace(species=[species.replace(egg_shape=None)])  # raises if it does not fit the food web
        stage_names = [stage.group for stage in species.stages]
        linked_twice = self.linked_stages.intersection(stage_names)
        if linked_twice:
            raise InputError(say("“{name}” appears twice. Each needs a name of its own.", name=min(linked_twice)))
        self.linked_stages.update(stage_names)
        return species

    def _stages(self, species: Record) -> list[Stage]:
        """Read a species' life stages, the youngest first."""
        stages = []
        for row in self.tables.where("StanzaLifeStage", "StanzaID", species.key("StanzaID")):
            with row.building():
                fields = row.given(first_month="AgeStart", spawning="SpawnProp")
                stages.append(Stage(group=_known(row, "GroupID", self.group_names), **fields))
        return sorted(stages, key=lambda stage: stage.first_month)

    def _leading_stage(self, species: Record, column: str, stages: list[Stage]) -> str:
        """Return the stage whose number is in this column, or else the oldest."""
        if species.amount(column) <= 0 and stages:
            return stages[-1].group
        by_number = {str(number): stage.group for number, stage in enumerate(stages, 1)}
        return _known(species, column, by_number)

    def _egg_shape(self, name: str, species_id: str) -> str | None:
        """Return the name of the shape that a species' egg production follows, if any."""
        for row in self.tables.where("EcosimStanzaShape", "StanzaID", species_id):
            if row.amount("HatchCodeShapeID") > 0:
                self.caveats.append(say("“{name}” is stocked from a hatchery, which Baraza does not run.", name=name))
            try:
                shape = self._shape(row, "EggprodShapeID")
            except InputError as error:
                self.caveats += self.tables.leave_out(say("“{name}” spawns evenly through the year.", name=name), error)
            else:
                return shape.name if shape else None
        return None

    def scenario(self, name: str, record: Record) -> StoredScenario:
        """Read a scenario, with only what differs from EwE's defaults."""
        not_run = [_about(message, name) for part, message in PARTS_NOT_RUN.items() if self._rows_of(record, part)]
        groups = {}  # a scenario has ids of its own for them
        terms = []
        for row in self._rows_of(record, "Group"):
            with row.building():
                group = _known(row, "EcopathGroupID", self.group_names)
                groups[row.key("GroupID")] = group
                terms.append(Terms(group=group, **row.given(**self._term_columns(group))))
        links = self._links(record, groups)
        effects = self._effects(record, groups, not_run)
        weights = self._mediation_weights(record, groups, effects)
        efforts = self._efforts(record)
        energetic = [group for group, row in self.group_records.items() if row.number("Energy") not in (None, 0, 1)]
        if energetic:
            not_run.append(say("The energy content of these groups is not run: {groups}.", groups=listed(energetic)))
        nutrients = self._shape(record, "NutForcingShapeID")
        return StoredScenario(
            name=name,
            nutrient_shape=nutrients.name if nutrients else None,
            terms=[own for own in terms if own != Terms(group=own.group)],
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

    def _rows_of(self, scenario: Record, part: str) -> list[Record]:
        return self.tables.where(SCENARIO + part, "ScenarioID", scenario.key("ScenarioID"))

    def _term_columns(self, name: str) -> dict[str, str]:
        """Return the columns of the terms that can matter to this group. The others may hold anything."""
        group = self.groups[name]
        unused: list[str] = []
        if group.eats or group.detritus:
            unused.append("most_production")
        if not group.eats:
            unused += FEEDING_TERMS
        return {field: column for field, column in TERMS.items() if field not in unused}

    def _links(self, scenario: Record, groups: Mapping[str, str]) -> list[Link]:
        """Read the vulnerabilities that are not the default, on links that the diets have."""
        links = []
        for row in self._rows_of(scenario, "ForcingMatrix"):
            with row.building():
                predator = groups.get(row.key("PredID"))
                prey = groups.get(row.key("PreyID"))
                if predator and prey in self.groups[predator].diet:
                    vulnerability = row.number("vulnerability")
                    if vulnerability not in (None, DEFAULT_VULNERABILITY):
                        links.append(Link(predator=predator, prey=prey, vulnerability=vulnerability))
        return links

    def _effects(self, scenario: Record, groups: Mapping[str, str], not_run: list[Message]) -> list[Effect]:
        """Read the shapes on feeding links and on groups. Those of another kind are added to `not_run`."""
        effects = []
        for row in self._rows_of(scenario, "PredPreyShape"):
            predator = _known(row, "PredID", groups)
            prey = _known(row, "PreyID", groups)
            function_type = row.amount("FunctionType")
            is_on_non_consumer = predator == prey and not self.groups[prey].eats
            kind = "production" if is_on_non_consumer and function_type == 1 else KINDS.get(int(function_type))
            shape = self._shape(row, "ShapeID")
            if shape and kind:
                effects.append(Effect(shape=shape.name, kind=kind, predator=predator, prey=prey))
            elif shape:
                not_run.append(
                    say("“{name}” is applied in a way that Baraza does not run.", row.place, name=shape.name)
                )
        return effects

    def _mediation_weights(self, scenario: Record, groups: Mapping[str, str], effects: list[Effect]) -> list[Weight]:
        """Read the weights of groups and gears in the mediation curves that these effects use."""
        used_names = {effect.shape for effect in effects}
        used_shapes = {shape_id: shape.name for shape_id, shape in self.shapes.items() if shape.name in used_names}
        weights = []
        for owner, field, names in (("Group", "group", groups), ("Fleet", "gear", self.gear_names)):
            for row in self._rows_of(scenario, f"ShapeMedWeights{owner}"):
                if row.key("ShapeID") not in used_shapes:
                    continue
                with row.building():
                    target = {field: _known(row, f"{owner}ID", names)}
                    shape = used_shapes[row.key("ShapeID")]
                    weights.append(Weight(shape=shape, weight=row.amount("MedWeights"), **target))
        return weights

    def _efforts(self, scenario: Record) -> list[Effort]:
        """Read the shape of each gear whose effort changes."""
        efforts = []
        for row in self._rows_of(scenario, "Fleet"):
            gear = self.gear_names.get(row.key("EcopathFleetID"))
            if gear is None:
                continue
            shape = self._shape(row, "FishRateShapeID")
            if shape and shape.values != (1,):
                efforts.append(Effort(gear=gear, shape=shape.name))
        return efforts

    def data_set(self, name: str, record: Record) -> DataSet:
        """Read a data set of time series. A damaged series is left out."""
        points = int(record.amount("NumPoints"))
        limits.require_between(points, 0, MOST_MONTHS, "NumPoints")
        rows = self.tables.where("EcosimTimeSeries", "DatasetID", record.key("DatasetID"))
        usable = []
        not_run = []
        for row in sorted(rows, key=lambda row: row.key("Sequence").zfill(20)):
            try:
                with row.building():
                    series_or_reason = self._series(row, points)
            except InputError as error:
                not_run += self.tables.leave_out(_about(LEFT_OUT, tidy(row.text("DatName"))[:100]), error)
                continue
            if isinstance(series_or_reason, Message):
                not_run.append(series_or_reason)
            else:
                usable.append(series_or_reason)
        own_names = distinct_names(self.tables.source, (series.name for series in usable))
        for index, own_name in enumerate(own_names):
            if usable[index].name != own_name:
                usable[index] = usable[index].replace(name=own_name)
        monthly = record.amount("DataInterval") == 1
        return DataSet(
            name=name, monthly=monthly, series=usable, not_run=not_run, **record.given(first_year="FirstYear")
        )

    def _series(self, record: Record, points: int) -> Series | Message:
        """Read a series, cut or padded to this many points unless that is 0. Or return why it is not run."""
        name = tidy(record.text("DatName"))[: limits.NAME_LENGTH] or "?"
        series_type = int(record.amount("DatType"))
        if series_type not in get_args(SeriesType):
            return Message(NOT_RUN.template, {"name": name, "type": series_type})
        owner = "Fleet" if series_type == EFFORT else "Group"
        names = self.gear_names if series_type == EFFORT else self.group_names
        rows = self.tables.where(f"EcosimTimeSeries{owner}", "TimeSeriesID", record.key("TimeSeriesID"))
        target = names.get(rows[0].key(f"{owner}ID")) if rows else None
        if not target:
            return _about(NO_TARGET, name)
        values = record.numbers("TimeValues")
        if points:
            values = (values + [0.0] * points)[:points]
        self._count_points(len(values))
        with_gaps = [None if value is None or value < 0 else value for value in values]
        return Series(name=name, type=series_type, target=target, values=with_gaps, **record.given(weight="WtType"))
