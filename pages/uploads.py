"""Open people's files: show what was understood, and replace nothing until they agree."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any, TypeVar

import streamlit as st

from baraza.engine.errors import BarazaError
from baraza.engine.files import Source
from baraza.engine.files.columns import AMBIGUOUS, MissingColumnsError
from baraza.figures.headings import headings
from baraza.language import _, worded
from baraza.pages import session, widgets

Read = TypeVar("Read")
Question = tuple[str, Mapping[Any, str]]  # its words, and those of each answer
Asker = Callable[[BarazaError], Question | None]


def upload(
    label: str,
    key: str,
    read: Callable[..., Read],
    preview: Callable[[Read], object],
    accept: Callable[[Read], object],
    templates: Mapping[str, Callable[[], bytes | str]],
    several: bool = False,
    choices: object = None,
    ask: Asker = lambda error: None,
) -> None:
    """`read` gets the files, then the answers to what `ask` made of its refusals.

    `choices` is whatever else it depends on: the files are read again only when something changes.
    """
    if not session.unlocked(key):
        return
    turn = st.session_state.setdefault(f"turn-{key}", 0)
    picked = st.file_uploader(widgets.plain(label), accept_multiple_files=several, key=f"upload-{key}-{turn}")
    with st.container(horizontal=True):
        for name, make in templates.items():
            widgets.download(_("Filled template: {file}", file=name), name, make, key=f"template-{key}-{name}")
    files = picked if isinstance(picked, list) else [picked] if picked else []
    if not files:
        st.session_state.pop(f"read-{key}", None)
        return
    identity = "-".join(file.file_id for file in files)
    with widgets.explaining():
        sources = [Source(file.name, file.getvalue()) for file in files]
        found, sources = _read_asking(key, identity, sources, read, choices, ask)
        st.subheader(_("What Baraza understood"))
        widgets.show_list([worded(notice) for source in sources for notice in source.notices])
        preview(found)

        def agree() -> None:
            accept(found)
            st.session_state[f"turn-{key}"] += 1

        widgets.button(_("Use this"), f"accept-{key}", agree, type="primary")


def _read_asking(
    key: str, identity: str, sources: Sequence[Source], read: Callable[..., Read], choices: object, ask: Asker
) -> tuple[Read, list[Source]]:
    """Try, ask about what the refusal leaves open, and try again with the answer."""
    if st.session_state.get(f"read-{key}", (None,))[0] != (identity, choices):
        st.session_state[f"read-{key}"] = ((identity, choices), {})
    tried = st.session_state[f"read-{key}"][1]
    columns: dict[str, str] = {}
    replies: list[Any] = []
    decimal = None
    while True:
        answers = (decimal, *columns.items(), *replies)
        if answers not in tried:
            told = [replace(source, decimal=decimal, columns=dict(columns), notices=[]) for source in sources]
            try:
                tried[answers] = (read(told, *replies), [replace(source, data=b"") for source in told])
            except BarazaError as error:
                tried[answers] = error.with_traceback(None)
        result = tried[answers]
        if not isinstance(result, BarazaError):
            return result
        if isinstance(result, MissingColumnsError) and not columns.keys() & set(result.missing):
            for column in result.missing:
                label = _("Which column holds this: {column}?", column=headings().get(column, column))
                names = {"": _("Choose")} | {header: header for header in result.headers}
                columns[column] = widgets.choose(label, f"point-{key}-{column}-{identity}", names, "")
            if all(columns.values()):
                continue
        elif not decimal and any(message.template == AMBIGUOUS.template for message in result.messages):
            marks = {"": _("Choose"), ".": _("A point: 1.5"), ",": _("A comma: 1,5")}
            if decimal := widgets.choose(_("Which is the decimal mark?"), f"decimal-{key}-{identity}", marks, ""):
                continue
        elif question := ask(result):
            reply = widgets.choose(
                question[0], f"reply-{key}-{len(replies)}-{identity}", {"": _("Choose"), **question[1]}, ""
            )
            if reply:
                replies.append(reply)
                continue
        raise result
