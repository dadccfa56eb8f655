"""Seeded models, written by hand in other programs' layouts, and then renamed, reordered and regrouped."""

import csv
import io

import xlsxwriter

from baraza.engine.files import Source
from baraza.engine.files.exports import zipped
from baraza.engine.gear import FoodWeb, Gear, Group

NAMES = [
    "São João",
    "Cod, adult",
    "Jacks (> 30 cm)",
    "Jacks (< 30 cm)",
    "=1+1",
    "Ng'ombe",
    "Net (small mesh)",
    "Crab",
    "Año",
    'The "big" one',
    "Source",
    "N",
    "Type A",
]
MISLEADING = ["model", "diet", "pedigree", "groups", "input", "data", "notes", "Sheet1", "final", "links", "distances"]


def random_web(chance):
    names = chance.sample(NAMES, chance.randint(3, 7))

    def amount(high):
        return round(chance.uniform(high / 10, high), chance.choice([2, 3, 5]))

    groups, fate = [], {"fate": {"Detritus": 1}}
    for k, name in enumerate(names[:-1]):
        share = chance.choice([0.25, 0.5, 1])
        meals = {"diet": {chance.choice(names[k + 1 :]): share}, "imported_diet": 0.0}
        meals |= (
            {"imported_diet": 1 - share}
            if chance.random() < 0.3
            else {"diet": meals["diet"] | ({"Detritus": 1 - share} if share < 1 else {})}
        )
        known = {"biomass": amount(9)} if chance.random() < 0.8 else {"ee": amount(1)}
        groups.append(Group(name=name, pb=amount(3), qb=5 + amount(20), unassimilated=0.2, **known, **meals, **fate))
    groups += [Group(name=names[-1], producer_share=1, biomass=amount(50), pb=amount(200), **fate)]
    groups += [Group(name="Detritus", detritus=True, biomass=amount(90))]
    gears = [
        Gear(
            name=name, landings={x: amount(1) for x in names[:2]}, discards={chance.choice(names): amount(0.2)}, **fate
        )
        for name in chance.sample(NAMES, chance.randint(1, 3))
    ]
    return FoodWeb(name="Random", groups=groups, gears=gears)


def rows_of(frame):
    return [list(frame.columns), *frame.astype(object).where(frame.notna(), None).to_numpy().tolist()]


def ewe_tables(web):
    def numbered(corner, headings, cells):
        return [["", corner, *headings], *([k, x.name, *cells(x)] for k, x in enumerate(web.groups, 1))]

    def by_gear(part):
        headings = [f"{gear.name} (t/km²/year)" for gear in web.gears]
        return numbered("Group name", headings, lambda x: [getattr(gear, part).get(x.name, 0) for gear in web.gears])

    rates = [
        "Biomass in habitat area (t/km²)",
        "Production / biomass (/year)",
        "Consumption / biomass (/year)",
        "Ecotrophic Efficiency",
        "Unassim. consumption",
    ]
    eaters = [group for group in web.groups if group.eats]
    diet = numbered("Prey \\ predator", range(1, len(eaters) + 1), lambda x: [y.diet.get(x.name, 0) for y in eaters])
    return {
        "basic": numbered("Group name", rates, lambda x: [x.biomass, x.pb, x.qb, x.ee, x.unassimilated or None]),
        "diet": [*diet, ["", "Import", *(x.imported_diet for x in eaters)], ["", "Sum", *[1] * len(eaters)]],
        "landings": by_gear("landings"),
        "discards": by_gear("discards"),
        "fate": numbered("Source / fate", ["Detritus", "Export"], lambda x: [int(not x.detritus), int(x.detritus)]),
        "offal": [["", "Fleet name", "Detritus", "Export"], *([k, x.name, 1, 0] for k, x in enumerate(web.gears, 1))],
    }


def as_csv(rows, chance):
    text, european = io.StringIO(), chance.random() < 0.3
    writer = csv.writer(text, delimiter=";" if european else chance.choice(",\t"))
    writer.writerows(
        [str(x).replace(".", ",") if european and isinstance(x, float) else x for x in row] for row in rows
    )
    return text.getvalue().encode(chance.choice(["utf-8", "utf-8-sig", "utf-16"]))


def as_workbook(sheets):
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"strings_to_formulas": False, "in_memory": True}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return output.getvalue()


def regrouped(tables, chance, zips=True):
    """The tables renamed, in any order, some in a workbook, and perhaps in a zip. Also each one's new name."""
    keys = chance.sample(list(tables), len(tables))
    names = dict(zip(keys, chance.sample(MISLEADING, len(keys)), strict=True))
    together = keys[: chance.choice([0, 0, len(keys) // 2, len(keys)])]
    files = {f"{names[key]}.csv": as_csv(tables[key], chance) for key in keys if key not in together}
    files |= {"book.xlsx": as_workbook({names[key]: tables[key] for key in together})} if together else {}
    if zips and chance.random() < 0.3:
        files = {"all.zip": zipped({f"inner/{name}": data for name, data in files.items()})}
    return [Source(name, data) for name, data in files.items()], names
