"""The drawing as tables, the room's own measures and observations, and files in and out."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import pandas as pd
import streamlit as st

from baraza.engine.errors import BarazaError
from baraza.engine.files import Source
from baraza.engine.loops import Digraph, choapa, editing
from baraza.engine.loops.formats import edited_tables
from baraza.engine.loops.formats.link_lists import link_table
from baraza.engine.loops.formats.reopening import Opened, open_drawing
from baraza.engine.loops.formats.sign_matrices import CORNER, OrientationError, Rows, matrix_frame
from baraza.engine.loops.formats.writing import FORMATS, losses, written
from baraza.engine.loops.layout import unplaced
from baraza.engine.names import as_text
from baraza.figures import kit
from baraza.figures.loops import words
from baraza.figures.loops.drawing import drawing_svg
from baraza.language import NOTHING, _, rounded, worded
from baraza.pages import cache, live, tables, uploads, views, widgets
from baraza.pages.loops import many_maps
from baraza.pages.loops.answering import LoopsSession
from baraza.pages.loops.redrawing import open_over, preview_changes, redraw
from baraza.pages.page_state import kept


@dataclass
class _Opening:
    many: bool = False  # maps, to merge


def steps(model: Digraph) -> dict[str, views.Show]:
    """Return the function that shows each step of Set up, by the step's title."""
    return {
        _("Open a model"): _open,
        _("Links"): _links,
        _("Matrix"): _matrix,
        _("Measures"): _measures,
        _("What people saw"): _observations,
        _("Files to take away"): _save,
    }


def _changer(work: LoopsSession, change: Callable[..., Digraph]) -> Callable[..., None]:
    """Return a callback that redraws with `change(drawing, *arguments)`, on the drawing as it is by then."""

    def apply(*arguments: object) -> None:
        redraw(work, change(work.scenario.drawn(work.model), *arguments))

    return apply


def _links(work: LoopsSession) -> None:
    """Show the links as a table to edit, with buttons that add self-limitation and lay the drawing out anew."""
    drawn = work.scenario.drawn(work.model)
    labels = words.labels_of(drawn)
    signs = {"1": _("Raises"), "-1": _("Lowers"), "?": _("Unknown"), "0": _("No link")}
    weights = {
        as_text(link.strength): rounded(link.strength) for link in drawn.links if isinstance(link.strength, float)
    }
    strengths = {"": NOTHING} | words.strength_names() | weights
    tables.edit(
        work,
        "links",
        link_table(drawn, strengths=True),
        _changer(work, edited_tables.with_link_table),
        {"cause": labels, "effect": labels, "sign": signs, "strength": strengths},
    )
    with st.container(horizontal=True):
        widgets.button(
            _("Let parts with no effect on themselves hold themselves back"),
            "loops-limit",
            _changer(work, editing.self_limited),
        )
        widgets.button(_("Lay the drawing out anew"), "loops-layout", _changer(work, unplaced))


def _matrix(work: LoopsSession) -> None:
    drawn = work.scenario.drawn(work.model)
    frame = matrix_frame(drawn)
    labels = words.labels_of(drawn)
    widgets.note(_("Each column acts on each row: 1 raises, -1 lowers, 0 is no link, and ? is unknown."))
    apply = _changer(work, edited_tables.with_matrix)
    titles = labels | {CORNER: _("Effect")}
    tables.edit(work, "matrix", frame, apply, {CORNER: labels}, locked=[CORNER], titles=titles)


def _measures(work: LoopsSession) -> None:
    drawn = work.scenario.drawn(work.model)
    widgets.note(_("A measure decides how some parts act on themselves. Give it a row for each of them."))
    signs = {"-1": _("Holds itself back"), "0": _("Neither"), "1": _("Feeds itself")}
    choices = {"variable": words.labels_of(drawn), "sign": signs}
    tables.edit(
        work, "measures", edited_tables.measure_table(drawn), _changer(work, edited_tables.with_measures), choices
    )


def _observations(work: LoopsSession) -> None:
    """Show what people saw happen, as a table to edit."""
    drawn = work.scenario.drawn(work.model)
    labels = words.labels_of(drawn)
    ways = {"1": _("rose"), "-1": _("fell")}

    def apply(frame: pd.DataFrame) -> None:
        work.change(observations=edited_tables.observations_of(drawn, frame))

    widgets.note(_("“When the flow fell, the shrimp fell.” Only the tries that agree with every row are kept."))
    choices = {"pushed": labels, "push": ways, "response": labels, "change": ways | {"0": _("stayed the same")}}
    tables.edit(work, "observations", edited_tables.observation_table(work.scenario.observations), apply, choices)


def _ask_orientation(error: BarazaError) -> uploads.Question | None:
    if not isinstance(error, OrientationError):
        return None
    row, column = error.example
    acts = _("“{cause}” acts on “{effect}”").format
    return _("Which is right?"), {"cause": acts(cause=row, effect=column), "effect": acts(cause=column, effect=row)}


def _open(work: LoopsSession) -> None:
    """Offer to open one drawing from a file, or many to merge, with a preview of what would change."""

    def read(files: list[Source], rows: Rows | None = None) -> Opened:
        return open_drawing(files[0], rows)

    def preview(opened: Opened) -> None:
        digraph = opened.digraph
        st.write(_("Parts: {variables}. Links: {links}.", variables=len(digraph.names), links=len(digraph.links)))
        widgets.show_list([words.link_sentence(link, words.labels_of(digraph)) for link in digraph.links[:3]])
        preview_changes(work, opened)
        widgets.picture(drawing_svg(digraph), _("The drawing"))

    def choose(many: bool) -> None:
        kept(_Opening).many = many

    templates = {FORMATS[kind].file_name: partial(FORMATS[kind].write, choapa()) for kind in ("links", "matrix")}
    many = kept(_Opening).many
    one_map = kit.button(_("One map"), ["many", False], pressed=not many)
    several = kit.button(_("Many maps, to merge"), ["many", True], pressed=many)
    live.show("ways", kit.buttons(one_map, several, kind="quiet"), {"many": choose})
    if many:
        many_maps.show(work, _ask_orientation)
        return
    label = _("Open a drawing: Baraza, Dia, QPress, Mental Modeler, Digraph Builder, a matrix or a list of links")
    uploads.upload(label, "loops", read, preview, partial(open_over, work), templates, ask=_ask_orientation)


def _save(work: LoopsSession) -> None:
    """Offer the drawing to download in each format, with a note on what that format loses."""
    drawn = work.scenario.drawn(work.model)
    labels = {
        "baraza": _("Everything, to open again"),
        "links": _("Links"),
        "matrix": _("Matrix"),
        "qpress": "QPress",
        "builder": "Digraph Builder",
    }
    widgets.download(_("Picture (SVG)"), "drawing.svg", lambda: drawing_svg(drawn))
    for kind, file_format in FORMATS.items():
        with st.container(horizontal=True, vertical_alignment="center"), widgets.explaining():
            widgets.download(labels[kind], file_format.file_name, partial(bytes, cache.once(written, drawn, kind)))
            widgets.note(" ".join(map(worded, losses(drawn, kind))))
