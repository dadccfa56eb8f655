"""Open many people's maps, say which names are the same, and make them one."""

from collections.abc import Sequence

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

LEAST = "merge-least-maps"  # in the session: how many maps must name a part


class Same(Value):
    names: ByName[Name] = empty()


def _group_of(name: str) -> str:
    """“Fisher 12” is of the group “Fisher”."""
    return name.rstrip("0123456789 _-()") if name[-1] in "0123456789)" else name.rpartition(" ")[0] or name


def show(work: LoopsSession, ask: uploads.Asker) -> None:
    def same() -> dict[str, str]:
        return dict((work.noted("same", Same) or Same()).names)

    def take_as(name: str, other: str) -> None:
        work.note("same", Same(names=same() | {name: other}))

    def merged(maps: Sequence[Digraph]) -> Merged:
        return Merged(maps, same(), [_group_of(each.name) for each in maps])

    def least(found: Merged) -> int:
        asked = min(st.session_state.get(LEAST, 1), len(found.maps))
        return max(asked, found.least_that_fits)

    def model(found: Merged) -> Digraph:
        return found.model(least(found)).replace(name=_("Our drawing"))

    def opened(maps: Sequence[Digraph]) -> Opened:
        drawing = model(merged(maps))
        return Opened(drawing, details_missing_from(drawing))

    def read(files: list[Source], rows: Rows | None = None) -> list[Digraph]:
        return read_maps(files, rows)

    def preview(maps: list[Digraph]) -> None:
        found = merged(maps)
        widgets.note(_("Maps: {maps}. Parts: {parts}.", maps=len(maps), parts=len(found.parts)))
        widgets.show_list([worded(note) for note in found.notes])
        again = kit.button(_("Ask about the names again"), ["forget"], kind="quiet after") if same() else ""
        live.show("twins", kit.twins(found.twins) + again, {"same": take_as, "forget": lambda: work.note("same", None)})
        with st.container(horizontal=True, vertical_alignment="bottom"):
            names = named(sorted(part.label or part.name for part in found.parts.values()), str)
            pair = [
                widgets.choose(label, f"merge-{k}", names, None)
                for k, label in enumerate((_("Take this name"), _("as this one")))
            ]
            widgets.button(_("The same"), "merge-same", take_as, *pair)
            fields.number(
                _("Keep the parts that so many maps name"),
                "merge-least",
                least(found),
                lambda count: st.session_state.update({LEAST: count}),
                low=found.least_that_fits,
                high=max(len(maps), found.least_that_fits),
            )
        widgets.show_sections(together.findings(found))
        preview_changes(work, opened(maps))
        widgets.picture(drawing_svg(model(found)), _("The drawing"))
        tables.download("merged-maps", lambda: {"links": found.table()}, [])

    widgets.note(
        _(
            "Each file, or each sheet of a workbook, is one person's map. Names such as “Trader 1” and “Trader 2” "
            "make a group."
        )
    )
    uploads.upload(
        _("Open many maps"), "maps", read, preview, lambda maps: open_over(work, opened(maps)), {}, True, ask=ask
    )
