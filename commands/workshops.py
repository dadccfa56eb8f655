"""`baraza workshops`."""

from contextlib import closing
from pathlib import Path

import click

from baraza import language, settings
from baraza.commands.common import require_suffix, save, warn
from baraza.engine.errors import InputError, Place, say
from baraza.engine.files import as_source
from baraza.workshop import restoring
from baraza.workshop.store import FILE_NAME, Store


@click.group("workshops")
def command() -> None:
    """Back up, restore and report workshops. Baraza may be running meanwhile."""


@command.command()
@click.argument("file", type=Path)
def backup(file: Path) -> None:
    """Write all places and workshops to a new FILE."""
    require_suffix(file, ".sqlite")
    folder = settings.from_environment().data_dir
    if not (folder / FILE_NAME).exists():
        raise InputError(say("There are no workshops in this folder.", Place(str(folder))))
    with closing(Store(folder)) as store:
        store.back_up(file)


@command.command()
@click.argument("file", type=Path)
@click.confirmation_option(prompt="This replaces every place and workshop with those of the backup. Go on?")
def restore(file: Path) -> None:
    """Replace all places and workshops with those in FILE: a backup, or a copy of the database."""
    if aside := restoring.restore(settings.from_environment().data_dir, file):
        warn([f"The database was damaged, and is now {aside}. Restart Baraza if it is running."])


@command.command()
@click.argument("export")
@click.argument("file", type=Path)
@click.option("--language", "code", type=click.Choice(list(language.LANGUAGES)), default="en")
def report(export: str, file: Path, code: str) -> None:
    """Write the report of an exported workshop to FILE: its figures if that ends in .xlsx, and else HTML."""
    from baraza.workshop import host  # a backup should not wait for the models' libraries
    from baraza.workshop.showing import report, sheets

    require_suffix(file, ".html", ".htm", ".xlsx")
    language.use(code)
    workshop = host.read_workshop(as_source(export))
    save(
        file, sheets.report_xlsx(workshop) if file.suffix.lower() == ".xlsx" else report.report_html(workshop).encode()
    )
