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
        """The source with these answers attached, and with the log that its reader is to write in."""
        return replace(
            source, decimal=self.decimal, columns=dict(self.columns), tables=tuple(self.tables), account=account
        )

    def _ask(self, label: str, name: str, names: Mapping[Any, str]) -> Any:
        return widgets.choose(label, f"{name}-{self.key}", {"": _("Choose"), **names}, "")

    def ask(self, error: BarazaError, upload: str, own: Asker) -> bool:
        """Put the question that this refusal stands for, and say whether it is answered.

        `own` gives the questions that belong to one kind of file.
        """
        if isinstance(error, MissingColumnsError) and self.columns.keys().isdisjoint(error.missing):
            return self._ask_columns(error, upload)
        if isinstance(error, WhichTableError):
            return self._ask_table(error, upload)
        if not self.decimal and any(message.template == AMBIGUOUS.template for message in error.messages):
            marks = {".": _("A point: 1.5"), ",": _("A comma: 1,5")}
            self.decimal = self._ask(_("Which is the decimal mark?"), f"decimal-{upload}", marks)
            return bool(self.decimal)
        question = own(error)
        if not question:
            return False
        label, options = question
        reply = self._ask(label, f"reply-{upload}-{len(self.replies)}", options)
        self.replies.append(reply)
        return bool(reply)

    def _ask_columns(self, error: MissingColumnsError, upload: str) -> bool:
        options = {header: header for header in error.headers}
        for column in error.missing:
            label = _("Which column holds this: {column}?", column=headings().get(column, column))
            self.columns[column] = self._ask(label, f"point-{upload}-{column}", options)
        return all(self.columns.values())

    def _ask_table(self, error: WhichTableError, upload: str) -> bool:
        options = {answer: name if isinstance(name, str) else worded(name) for answer, name in error.choices.items()}
        answer = self._ask(worded(error.messages[0]), f"which-{upload}-{len(self.tables)}", options)
        is_new = bool(answer) and answer not in self.tables
        self.tables.append(answer)
        return is_new


@dataclass
class _OpenFiles:
    """What is kept between runs about the files that are in one upload field."""

    depends_on: tuple[str, object]  # which files they are, and the `choices` of `upload`
    readings: dict[object, Any] = field(default_factory=dict)  # the result or the refusal, for each set of answers
    pointed: dict[str, str] = field(default_factory=dict)  # the headings that people chose in place of those found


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
    """Show a field for files, ask what they leave open, `preview` what was read, and `accept` it if people agree.

    `read` gets the files, then the answers to what `ask` made of its refusals. `choices` is whatever else it depends
    on: the files are read again only when something changes. The `optional` columns can be pointed out although
    none was found. `templates` make example files to download, by file name.
    """
    if not session.unlocked(key):
        return
    turn = st.session_state.setdefault(f"turn-{key}", 0)
    picked = st.file_uploader(widgets.plain(label), accept_multiple_files=several, key=f"upload-{key}-{turn}")
    with st.container(horizontal=True):
        for name, make in templates.items():
            widgets.download(_("Filled template: {file}", file=name), name, make, key=f"template-{key}-{name}")
    if not picked:
        st.session_state.pop(f"read-{key}", None)
        return
    files = picked if isinstance(picked, list) else [picked]
    st.session_state["deciding"] = True
    identity = "-".join(file.file_id for file in files)
    open_files = st.session_state.get(f"read-{key}")
    if not open_files or open_files.depends_on != (identity, choices):
        open_files = _OpenFiles((identity, choices))
        st.session_state[f"read-{key}"] = open_files
    pointed = open_files.pointed
    if pointed:
        widgets.button(_("Back to the columns that Baraza found"), f"unpoint-{key}", pointed.clear)
    with widgets.explaining():
        sources = [Source(file.name, file.getvalue()) for file in files]
        answers = Answers(identity, dict(pointed))
        result = _attempt(open_files.readings, sources, read, answers)
        while isinstance(result, BarazaError):
            if not answers.ask(result, key, ask):
                if isinstance(result, WhichTableError) or getattr(result, "says_it_all", False):
                    return  # its question says it all
                raise result
            result = _attempt(open_files.readings, sources, read, answers)
        understood, account = result
        st.subheader(_("What Baraza understood"))
        st.html(account_html(account))
        _point_out(f"{key}-{identity}", account, pointed, optional)
        preview(understood)

        def agree() -> None:
            accept(understood)
            st.session_state[f"turn-{key}"] += 1

        widgets.button(_("Use this"), f"accept-{key}", agree, type="primary")


def keeps_others(key: str) -> bool:
    """Whether what the file does not hold is to stay. It does, unless people say otherwise in `offer_to_remove`."""
    return not st.session_state.get(_removal(key))


def offer_to_remove(key: str, label: str) -> None:
    st.checkbox(widgets.plain(label), key=_removal(key))


def _removal(key: str) -> str:
    """The key of the box that `offer_to_remove` shows. It changes, so that each file is asked about anew."""
    return f"remove-others-{key}-{st.session_state.get(f'turn-{key}', 0)}"


def show_changes(changes: Changes, words: Words | None = None) -> None:
    st.html(changes_html(changes, words or {}))


def _attempt(
    tried: dict[object, Any], sources: Sequence[Source], read: Callable[..., Read], answers: Answers
) -> tuple[Read, ReadingLog] | BarazaError:
    """What the files hold by these answers, with the log of the reading, or else the refusal. Each is tried once."""
    answered = repr(answers)
    if answered not in tried:
        log = ReadingLog()
        try:
            understood = read([answers.told(source, log) for source in sources], *answers.replies)
            tried[answered] = (understood, log)
        except BarazaError as error:
            tried[answered] = error.with_traceback(None)
    return tried[answered]


def _point_out(key: str, account: ReadingLog, pointed: dict[str, str], optional: Sequence[str]) -> None:
    """Where one table was read, let people choose another heading for any of its columns."""
    tables = list(account.used.values())
    if len(tables) != 1 or not tables[0].columns:
        return
    table = tables[0]
    heading_of = dict(table.columns)
    for column in optional:
        heading_of.setdefault(column, "")
    with st.popover(_("A column is wrong or missing")):
        for column, heading in heading_of.items():
            offered = [heading]
            if column in optional:
                offered.append("")
            offered.extend(table.headings)
            widgets.choose(
                headings().get(column, column),
                f"repoint-{key}-{column}",
                {name: name or NOTHING for name in offered},
                heading,
                partial(pointed.__setitem__, column),
            )
