"""Open many people's maps, say which names are the same, and make them one."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import streamlit as st

from baraza.engine.files import Source
from baraza.engine.loops import Digraph, read_maps
from baraza.engine.loops.formats.reopening import Opened, details_missing_from
from baraza.engine.loops.formats.sign_matrices import Rows
from baraza.engine.loops.merging import Merged
from baraza.engine.values import ByName, Name, Value, empty
from baraza.figures import kit
from baraza.figures.loops import together
from baraza.figures.loops.drawing import drawing_svg
from baraza.language import _, named, worded
from baraza.pages import fields, live, tables, uploads, widgets
from baraza.pages.loops.answering import LoopsSession
from baraza.pages.loops.redrawing import open_over, preview_changes
from baraza.pages.page_state import kept


@dataclass
class _Merging:
    least: int = 1  # maps must name a part, for it to be kept


class Same(Value):
    """The name that people say each of some names means."""

    names: ByName[Name] = empty()


def _group_of(name: str) -> str:
    """“Fisher 12” and “Fisher Asha” are of the group “Fisher”."""
    if name[-1] in "0123456789)":
        return name.rstrip("0123456789 _-()")
    return name.rpartition(" ")[0] or name


def _same_names(work: LoopsSession) -> dict[str, str]:
    noted = work.noted("same", Same) or Same()
    return dict(noted.names)


def _take_as(work: LoopsSession, name: str, other: str) -> None:
    work.note("same", Same(names=_same_names(work) | {name: other}))


def _merged(work: LoopsSession, maps: Sequence[Digraph]) -> Merged:
    return Merged(maps, _same_names(work), [_group_of(digraph.name) for digraph in maps])


def _least(merged: Merged) -> int:
    """How many maps must name a part: as people asked, within what these maps allow."""
    asked = min(kept(_Merging).least, len(merged.maps))
    return max(asked, merged.least_that_fits)


def _set_least(count: int) -> None:
    kept(_Merging).least = count


def _opened(merged: Merged) -> Opened:
    drawing = merged.model(_least(merged)).replace(name=_("Our drawing"))
    return Opened(drawing, details_missing_from(drawing))


def _read(files: list[Source], rows: Rows | None = None) -> list[Digraph]:
    return read_maps(files, rows)


def _ask_about_names(work: LoopsSession, merged: Merged) -> None:
    """Ask which names mean the same part, and how many maps must name a part for it to be kept."""
    take_as = partial(_take_as, work)
    html = kit.twins(merged.twins)
    if _same_names(work):
        html += kit.button(_("Ask about the names again"), ["forget"], kind="quiet after")
    live.show("twins", html, {"same": take_as, "forget": lambda: work.note("same", None)})
    with st.container(horizontal=True, vertical_alignment="bottom"):
        names = named(sorted(part.label or part.name for part in merged.parts.values()), str)
        name = widgets.choose(_("Take this name"), "merge-0", names, None)
        other = widgets.choose(_("as this one"), "merge-1", names, None)
        widgets.button(_("The same"), "merge-same", take_as, name, other)
        fields.number(
            _("Keep the parts that so many maps name"),
            "merge-least",
            _least(merged),
            _set_least,
            low=merged.least_that_fits,
            high=max(len(merged.maps), merged.least_that_fits),
        )


def _preview(work: LoopsSession, maps: list[Digraph]) -> None:
    """Show the maps merged: the questions on names, what people agree on, and the drawing."""
    merged = _merged(work, maps)
    widgets.note(_("Maps: {maps}. Parts: {parts}.", maps=len(maps), parts=len(merged.parts)))
    widgets.show_list([worded(note) for note in merged.notes])
    _ask_about_names(work, merged)
    widgets.show_sections(together.findings(merged))
    opened = _opened(merged)
    preview_changes(work, opened)
    widgets.picture(drawing_svg(opened.digraph), _("The drawing"))
    tables.download("merged-maps", lambda: {"links": merged.table()}, [])


def show(work: LoopsSession, ask: uploads.Asker) -> None:
    """Offer to open many maps, and show them merged before they replace the drawing."""

    def accept(maps: list[Digraph]) -> None:
        open_over(work, _opened(_merged(work, maps)))

    widgets.note(
        _(
            "Each file, or each sheet of a workbook, is one person's map. Names such as “Trader 1” and “Trader 2” "
            "make a group."
        )
    )
    uploads.upload(_("Open many maps"), "maps", _read, partial(_preview, work), accept, {}, True, ask=ask)
