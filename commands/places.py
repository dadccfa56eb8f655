"""`baraza places`."""

import click

from baraza.commands import stored


@click.group("places")
def command() -> None:
    """List and delete people's places. Baraza may be running meanwhile."""


@command.command("list")
def listing() -> None:
    """number, name, changed, megabytes: the largest first."""
    stored.print_rows(
        "SELECT id AS number, name, date(touched, 'unixepoch') AS changed,"
        " (SELECT round(total(size) / 1e6, 3) FROM parts WHERE place = places.id) AS megabytes"
        " FROM places ORDER BY megabytes DESC, id"
    )


@command.command()
@click.argument("numbers", nargs=-1, required=True, type=click.IntRange(0, 2**62))
@click.confirmation_option(prompt="This cannot be undone. Go on?")
def delete(numbers: tuple[int, ...]) -> None:
    """Delete the places with these NUMBERS."""
    stored.delete("places", "id", numbers)
