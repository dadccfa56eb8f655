"""The one way in which a page renames a lake."""

from baraza.engine.lakes import Goal, Riverscape, Scenario
from baraza.engine.lakes.renaming import Renaming
from baraza.pages import renames, tables
from baraza.pages.tool_session import ToolSession

KEPT_BESIDE = "counts"  # a note in older places, whose counts are not part of the model


def rename(work: ToolSession[Riverscape, Scenario], renaming: Renaming, edited: Riverscape) -> None:
    """In the scenario and the notes, as in the `edited` model."""
    if renaming.lakes:
        if goal := work.noted("goal", Goal):
            work.note("goal", goal.renamed(renaming))
        if counts := work.noted(KEPT_BESIDE, tables.Sheet):
            work.note(KEPT_BESIDE, counts.renamed(["lake"], renaming.lakes))
        tables.rename_in_unfinished(work, ["lake"], renaming.lakes)
        work.set(renaming.scenario(work.scenario))
        renames.announce(renaming.lakes)
    work.edit(edited)
