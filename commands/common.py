"""What the commands share: options, and how results and warnings are written."""

from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import TypeVar

import click
import pandas as pd

from baraza.engine.cells import parse_number
from baraza.engine.errors import InputError, Message, Place, listed, say
from baraza.engine.exports import to_csv, to_xlsx
from baraza.engine.values import Model

AnyModel = TypeVar("AnyModel", bound=Model)


def _check_out(context: click.Context, parameter: click.Parameter, path: Path | None) -> Path | None:
    if path and path.suffix.lower() not in (".csv", ".xlsx"):
        raise InputError(say("The result can be written as .csv or .xlsx.", Place(str(path))))
    return path


out_option = click.option(
    "--out", type=Path, callback=_check_out, metavar="FILE", help="Write to a .csv or .xlsx file."
)
seed_option = click.option("--seed", type=click.IntRange(0, 2**63 - 1), default=0, show_default=True, metavar="N")


def open_model(name: str, examples: Mapping[str, Callable[[], AnyModel]], read: Callable[[], AnyModel]) -> AnyModel:
    if name in examples:
        return examples[name]()
    if not Path(name).exists():
        raise InputError(
            say("There is no such file or example. Examples: {known}.", Place(name), known=listed(examples))
        )
    return read()


def assignments(pairs: Iterable[str], option: str) -> dict[str, str]:
    """From NAME=VALUE. The last = counts, since a name may hold one."""
    found = {}
    for pair in pairs:
        name, _, value = pair.rpartition("=")
        if not name.strip() or not value.strip():
            raise InputError(say("{option} takes NAME=VALUE, not “{text}”.", option=option, text=pair))
        found[name.strip()] = value.strip()
    return found


def numbers_by_name(pairs: Iterable[str], option: str) -> dict[str, float]:
    found = {}
    for name, value in assignments(pairs, option).items():
        try:
            found[name] = parse_number(value, ".")
        except ValueError:
            raise InputError(say("“{value}” is not a number.", Place(option), value=value)) from None
    return found


def warn(messages: Iterable[Message]) -> None:
    for message in messages:
        click.echo(f"Note: {message}", err=True)


def save(path: Path, content: bytes) -> None:
    try:
        path.write_bytes(content)
    except OSError as error:
        raise InputError(say("The file cannot be written: {cause}.", Place(str(path)), cause=error.strerror)) from None


def emit(frame: pd.DataFrame, out: Path | None, notes: Iterable[Message] = ()) -> None:
    notes = list(notes)
    warn(notes)
    if out is None:
        click.echo(to_csv(frame), nl=False)
    elif out.suffix.lower() == ".csv":
        save(out, to_csv(frame).encode())
    else:
        save(out, to_xlsx({"result": frame} | ({"notes": pd.DataFrame({"note": map(str, notes)})} if notes else {})))
