"""Files in other forms, and damaged ones."""

import random
import re
import sqlite3

ODD_WORDS = [
    b"",
    b"-1",
    b"0",
    b"1e999",
    b"NaN",
    b"null",
    b"[]",
    b"{}",
    b'"',
    b"1e-320",
    b"9" * 30,
    b"x" * 300,
    b"\n",
    b"true",
]


def damage(data, seed):
    """Cut it short, flip bytes, repeat or drop a line, or put something odd in place of a word."""
    chance, kind = random.Random(seed), seed % 6
    if kind == 0:
        return data[: chance.randrange(len(data))]
    if kind == 1:
        changed = bytearray(data)
        for _ in range(1 + len(data) // 2000):
            changed[chance.randrange(len(data))] = chance.randrange(256)
        return bytes(changed)
    if kind == 2:
        lines = data.split(b"\n")
        at = chance.randrange(len(lines))
        return b"\n".join(lines[:at] + lines[at : at + 1] * chance.choice([0, 2]) + lines[at + 1 :])
    word = chance.choice(list(re.finditer(rb'"[\w ]*"|[\w.-]+' if kind == 3 else rb"[\d.]+|\?|[>*]", data[:200_000])))
    return data[: word.start()] + chance.choice(ODD_WORDS) + data[word.end() :]


def as_sqlite(tables):
    database = sqlite3.connect(":memory:")
    for name, (header, *rows) in tables.items():
        database.execute(f"CREATE TABLE {name} ({', '.join(f'[{column}]' for column in header)})")
        database.executemany(f"INSERT INTO {name} VALUES ({', '.join('?' * len(header))})", rows)
    return database.serialize()
