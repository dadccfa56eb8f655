"""What the reader asks where a logbook leaves two readings open, and the answers that people can give."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from baraza.engine.errors import InputError, Message, say
from baraza.engine.gear.stocks.formats.logbook.long_table import LongTable
from baraza.engine.gear.stocks.inputs import Decisions

NONE = "none"  # in the place of a heading: no column holds this
EACH_ROW = "row"  # in the place of the heading of the trips: each row is one
OR = "|"  # parts the headings that several tables give to one column
NO_COLUMN = say("None of these")


class Answer(NamedTuple):
    """A value for one field of `Decisions`. For the field `columns`, `key` says which column is meant."""

    field: str
    value: str | bool
    key: str = ""

    def given(self, decisions: Decisions) -> Decisions:
        """Return the decisions with this answer in them."""
        if self.key:
            return decisions.replace(columns={**decisions.columns, self.key: self.value})
        return decisions.replace(**{self.field: self.value})


class QuestionError(InputError):
    """The logbook cannot be read until somebody chooses one of `answers`, which come with their words."""

    says_it_all = True  # a page that puts the question need not show a refusal too

    def __init__(self, answers: Mapping[Answer, Message | str], *messages: Message) -> None:
        super().__init__(*messages)
        self.answers = answers


def told_headings(table: LongTable, key: str) -> list[str]:
    """Return the headings that people gave for a column, in this table or in another."""
    told = table.source.columns.get(key, "")
    if told in table.headings:
        return [told] if told else []
    return [heading.strip() for heading in told.split(OR) if heading.strip()]


def which_column(
    table: LongTable, key: str, question: Message, indices: Iterable[int], others: Mapping[str, Message] | None = None
) -> QuestionError:
    """Ask which of these columns holds something. `others` are the answers that name no column.

    Each answer keeps the headings that were given for other tables.
    """
    words: dict[str, Message | str] = {table.headings[index]: table.headings[index] for index in indices}
    words.pop("", None)  # a column without a heading cannot be named
    words.update({NONE: NO_COLUMN} if others is None else others)
    earlier = told_headings(table, key)
    answers = {Answer("columns", OR.join([*earlier, heading]), key): text for heading, text in words.items()}
    return QuestionError(answers, Message(question.template, question.facts, table.place()))
