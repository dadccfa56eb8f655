"""A refusal must not take much longer than reading the same file without its faults."""

from timing import fastest, finish, report

from baraza.engine import gear, lakes
from baraza.engine.errors import InputError
from baraza.engine.files import Source

LAKES, INTERVIEWS = range(1000), range(20_000)


def compare(what, read, sound, faulty, repeats):
    def refuse():
        try:
            read(Source("faulty.csv", faulty.encode()))
        except InputError as error:
            return str(error)
        raise SystemExit(f"{what}: not refused")

    reading, refusing = fastest(lambda: read(Source("sound.csv", sound.encode())), refuse, repeats=repeats)
    report(f"refusing {what}, over reading sound ones ({reading:.2f} s)", refusing / reading, at_most=2)


def ways(word, reach):
    pairs = ((i, j) for i in LAKES for j in range(max(i - reach, 0), min(i + reach + 1, len(LAKES))) if i != j)
    return "source,target,km\n" + "".join(f"{word} {i},{word} {j},9\n" for i, j in pairs)


def interviews(row):
    return "fisher,years,species,past_catch,present_catch,past_hours,present_hours\n" + "".join(map(row, INTERVIEWS))


table = "lake,lat,lon,capacity,protected\n" + "".join(f"Lago {k},-5,{-67 + k / 100:.2f},100,no\n" for k in LAKES)
for name, reach, repeats in (("neighbours", 1, 3), ("every pair", len(LAKES), 1)):
    compare(
        f"1,000 lakes with wrong names, {name}",
        lambda source: lakes.read_riverscape(Source("lakes.csv", table.encode()), source),
        ways("Lago", reach),
        ways("Lake", reach),
        repeats,
    )
for name, row in (
    ("words for numbers", lambda k: f"F{k},many,Octopus,{k} kg,some,long,-4\n"),
    ("names too long", lambda k: f"F{k},20,{'x' * 201},12,3,4.5,6\n"),
):
    compare(
        f"20,000 interviews with {name}",
        lambda source: gear.read_interviews([source]),
        interviews(lambda k: f"F{k},20,Octopus,12.5,3,4.5,6\n"),
        interviews(row),
        3,
    )
finish()
