"""What the server holds in a visitor's open place."""

from baraza.workshop.place_file import Desk
from baraza.workshop.places import Owner
from support.workshops import open_host


def cookies(visitor):
    return {cookie["name"].removeprefix("baraza_"): cookie for cookie in visitor.context.cookies()}


def stored(visitor, server, tool):
    """The tool's model and scenario."""
    host = open_host(server.folder / "data")
    try:
        owner = Owner(host, cookies(visitor)["owner"]["value"])
        step = owner.latest(owner.places()[0].number, tool)
        return Desk(tool=tool, parts=step.parts).opened()
    finally:
        host.store.close()
