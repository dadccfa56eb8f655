"""Open people's files: ask what they leave open, show what was understood, and replace nothing until people agree."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, TypeVar

import streamlit as st

from baraza.engine.changes import Changes
from baraza.engine.errors import BarazaError
from baraza.engine.files import Source
from baraza.engine.files.columns import MissingColumnsError
from baraza.engine.files.reading_log import ReadingLog, WhichTableError
from baraza.engine.files.table import AMBIGUOUS
from baraza.figures.changes import Words, changes_html
from baraza.figures.headings import headings
from baraza.figures.reading_log import account_html
from baraza.language import NOTHING, _, worded
from baraza.pages import session, widgets

Read = TypeVar("Read")
Question = tuple[str, Mapping[Any, str]]  # its words, and those of each answer
Asker = Callable[[BarazaError], Question | None]


@dataclass
class Answers:
    """What the person has said about these files so far."""

    key: str
    columns: dict[str, str]
    decimal: str | None = None
    tables: list[tuple[str, str]] = field(default_factory=list)
    replies: list[Any] = field(default_factory=list)

    def told(self, source: Source, account: ReadingLog) -> Source:
        return replace(
            source, decimal=self.decimal, columns=dict(self.columns), tables=tuple(self.tables), account=account
        )

    def _ask(self, label: str, name: str, names: Mapping[Any, str]) -> Any:
        return widgets.choose(label, f"{name}-{self.key}", {"": _("Choose"), **names}, "")

    def ask(self, error: BarazaError, upload: str, own: Asker) -> bool:
        """Put the question that this refusal stands for, and say whether it is answered."""
        if isinstance(error, MissingColumnsError) and not self.columns.keys() & set(error.missing):
            for column in error.missing:
                label = _("Which column holds this: {column}?", column=headings().get(column, column))
                self.columns[column] = self._ask(label, f"point-{upload}-{column}", {x: x for x in error.headers})
            return all(self.columns.values())
        if isinstance(error, WhichTableError):
            names = {answer: x if isinstance(x, str) else worded(x) for answer, x in error.choices.items()}
            answer = self._ask(worded(error.messages[0]), f"which-{upload}-{len(self.tables)}", names)
            fresh = bool(answer) and answer not in self.tables
            self.tables.append(answer)
            return fresh
        if not self.decimal and any(message.template == AMBIGUOUS.template for message in error.messages):
            marks = {".": _("A point: 1.5"), ",": _("A comma: 1,5")}
            self.decimal = self._ask(_("Which is the decimal mark?"), f"decimal-{upload}", marks)
            return bool(self.decimal)
        if question := own(error):
            self.replies.append(self._ask(question[0], f"reply-{upload}-{len(self.replies)}", question[1]))
            return bool(self.replies[-1])
        return False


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
    optional: Sequence[str] = (),
) -> None:
    """`read` gets the files, then the answers to what `ask` made of its refusals.

    `choices` is whatever else it depends on: the files are read again only when something changes. The
    `optional` columns can be pointed out although none was found.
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
    st.session_state["deciding"] = True
    identity = "-".join(file.file_id for file in files)
    if st.session_state.get(f"read-{key}", (None,))[0] != (identity, choices):
        st.session_state[f"read-{key}"] = ((identity, choices), {}, {})
    _same, tried, pointed = st.session_state[f"read-{key}"]
    if pointed:
        widgets.button(_("Back to the columns that Baraza found"), f"unpoint-{key}", pointed.clear)
    with widgets.explaining():
        sources, answers = [Source(file.name, file.getvalue()) for file in files], Answers(identity, dict(pointed))
        while isinstance(result := _attempt(tried, sources, read, answers), BarazaError):
            if not answers.ask(result, key, ask):
                if isinstance(result, WhichTableError):
                    return  # its question says it all
                raise result
        found, account = result
        st.subheader(_("What Baraza understood"))
        st.html(account_html(account))
        _point_out(f"{key}-{identity}", account, pointed, optional)
        preview(found)

        def agree() -> None:
            accept(found)
            st.session_state[f"turn-{key}"] += 1

        widgets.button(_("Use this"), f"accept-{key}", agree, type="primary")


def keeps_others(key: str) -> bool:
    """Whether what the file does not hold is to stay. It does, unless people say otherwise in `offer_to_remove`."""
    return not st.session_state.get(_removal(key))


def offer_to_remove(key: str, label: str) -> None:
    st.checkbox(widgets.plain(label), key=_removal(key))


def _removal(key: str) -> str:
    """Each file is asked about anew."""
    return f"remove-others-{key}-{st.session_state.get(f'turn-{key}', 0)}"


def show_changes(changes: Changes, words: Words | None = None) -> None:
    st.html(changes_html(changes, words or {}))


def _attempt(
    tried: dict[object, Any], sources: Sequence[Source], read: Callable[..., Read], answers: Answers
) -> tuple[Read, ReadingLog] | BarazaError:
    if (said := repr(answers)) not in tried:
        account = ReadingLog()
        try:
            tried[said] = read([answers.told(source, account) for source in sources], *answers.replies), account
        except BarazaError as error:
            tried[said] = error.with_traceback(None)
    return tried[said]


def _point_out(key: str, account: ReadingLog, pointed: dict[str, str], optional: Sequence[str]) -> None:
    """Where one table was read, any of its columns can be overruled."""
    if len(uses := list(account.used.values())) != 1 or not uses[0].columns:
        return
    with st.popover(_("A column is wrong or missing")):
        for column, heading in {**uses[0].columns, **{x: "" for x in optional if x not in uses[0].columns}}.items():
            widgets.choose(
                headings().get(column, column),
                f"repoint-{key}-{column}",
                {name: name or NOTHING for name in (heading, *[""] * (column in optional), *uses[0].headings)},
                heading,
                partial(pointed.__setitem__, column),
            )
