"""Links that show somebody's own model to others. The owner makes each one on purpose, and can withdraw it.

A link holds the model and its scenario as they were when it was made, and nothing else of the place.
It does not show a logbook's years, landing sites or positions.
"""

from dataclasses import dataclass

from baraza import tools
from baraza.engine.errors import InputError, say
from baraza.workshop import guards
from baraza.workshop.guards import NotAllowedError
from baraza.workshop.host import Host
from baraza.workshop.place_file import MODEL, SCENARIO, Desk
from baraza.workshop.places import Owner


@dataclass(frozen=True)
class Share:
    """A link to somebody's model, known by its secret token."""

    token: str
    is_latest: bool  # whether it shows what the place holds now


def share(owner: Owner, place: int, tool: str) -> str:
    """Share the tool's latest work, and return the link's token. A link that exists keeps its token."""
    with owner.entered(place, write=True) as shelf:
        step = shelf.step(tool)
        if not step:
            raise InputError(say("There is nothing to share yet."))
        shelf.query(
            "INSERT INTO shared_models (token, place, tool, model, scenario) VALUES (?2, ?1, ?3, ?4, ?5)"
            " ON CONFLICT (place, tool) DO UPDATE SET model = excluded.model, scenario = excluded.scenario",
            guards.new_key(),
            tool,
            step.parts[MODEL],
            step.parts[SCENARIO],
        )
        return shelf.query("SELECT token FROM shared_models WHERE place = ?1 AND tool = ?2", tool)[0][0]


def share_of(owner: Owner, place: int, tool: str) -> Share | None:
    """Return the tool's shared link, if it has one.

    It reads no model, so that the link to damaged work can still be withdrawn.
    """
    with owner.entered(place) as shelf:
        found = shelf.query("SELECT token FROM shared_models WHERE place = ?1 AND tool = ?2", tool)
        if not found:
            return None
        shared_parts = shelf.query(
            "SELECT count(*) FROM shared_models, parts, steps"
            " WHERE token = ?2 AND parts.place = ?1 AND steps.id = ?3"
            " AND instr(steps.parts, digest) AND body IN (model, scenario)",
            found[0][0],
            shelf.head(tool),
        )
        return Share(found[0][0], is_latest=shared_parts[0][0] == len((MODEL, SCENARIO)))


def withdraw(owner: Owner, place: int, tool: str) -> None:
    with owner.entered(place, write=True) as shelf:
        shelf.query("DELETE FROM shared_models WHERE place = ?1 AND tool = ?2", tool)


def shared(host: Host, token: str, tool: str) -> Desk:
    """What a link shows to whoever has it."""
    with host.store.transaction() as database:
        query = "SELECT model, scenario FROM shared_models WHERE token = ? AND tool = ?"
        found = database.execute(query, [token, tool]).fetchone()
    if not found:
        raise NotAllowedError(say("This link was withdrawn, or is cut short. Ask its owner for a new one."))
    model, scenario = found
    declared = tools.named(tool)
    if declared.for_a_link:
        whole = declared.model.from_json(model)
        shown = declared.for_a_link(whole)
        model = model if shown == whole else shown.to_json()
    return Desk(tool=tool, parts={MODEL: model, SCENARIO: scenario})
