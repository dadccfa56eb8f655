"""A catalogue as a workbook for a speaker, and the corrections that come back in it."""

import hashlib
import io
import re
from dataclasses import dataclass

import xlsxwriter
from babel.messages import catalog

from baraza.commands.translations.screens import ORDER, screens_of
from baraza.engine.errors import InputError, Message, Place, say
from baraza.engine.files import FileLike
from baraza.engine.files.columns import Column
from baraza.engine.files.reading_log import Role
from baraza.engine.files.sheets import read_sheets
from baraza.engine.files.table_finding import find_table

PLACEHOLDER = re.compile(r"\{[^{}]*\}|[{}]")
COLUMNS = [Column("key"), Column("translation"), Column("correction")]
WIDTHS = {"screen": 24, "english": 50, "translation": 50, "correction": 50, "key": 15}  # in letters
ROLE = Role("texts", say("Texts"))
ADVICE = (
    "A language model made these translations. Thank you for checking them.",
    "Where a translation is wrong or hard to understand, write a better one in the column “correction”.",
    "Use the words that fishers use. Leave the other columns as they are.",
    "Baraza puts a name or a number where you see {something}. Keep each of those as it is. You may move it.",
    "The first rows are those that fishers see most. You need not finish the list.",
)


@dataclass(frozen=True)
class Text:
    """One row of the workbook: a catalogue's text, or its singular or its plural."""

    message: catalog.Message
    is_plural: bool = False

    def _form(self, forms: object) -> str:
        if isinstance(forms, tuple | list):
            return str(forms[-1 if self.is_plural else 0])
        return str(forms or "")

    @property
    def english(self) -> str:
        return self._form(self.message.id)

    @property
    def translation(self) -> str:
        return self._form(self.message.string)

    def key(self, code: str) -> str:
        """Return a key that names the language, and stays the same as long as the English does."""
        digest = hashlib.sha256(repr((self.message.context, self.english, self.is_plural)).encode()).hexdigest()
        return f"{code}-{digest[:10]}"

    def translate(self, translation: str) -> None:
        """Replace the translation. A plural takes it for all of the language's plural forms."""
        forms = self.message.string
        if not isinstance(forms, tuple | list):
            self.message.string = translation
        elif self.is_plural:
            self.message.string = (forms[0], *[translation] * (len(forms) - 1))
        else:
            self.message.string = (translation, *forms[1:])


def _texts(catalogue: catalog.Catalog) -> dict[str, Text]:
    texts = []
    for message in catalogue:
        if message.id:
            texts.append(Text(message))
        if message.pluralizable:
            texts.append(Text(message, is_plural=True))
    return {text.key(str(catalogue.locale)): text for text in texts}


def written(catalogue: catalog.Catalog) -> bytes:
    """Return the workbook: a sheet of advice, and a sheet with a row for each text."""
    in_order = sorted(_texts(catalogue).items(), key=lambda pair: ORDER.index(screens_of(pair[1].message)[0]))
    output = io.BytesIO()
    with xlsxwriter.Workbook(
        output, {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
    ) as book:
        bold = book.add_format({"bold": True})
        wrapped = book.add_format({"text_wrap": True, "valign": "top", "num_format": "@"})  # "@" keeps typing as text
        book.add_worksheet("read me").write_column(0, 0, ADVICE)
        sheet = book.add_worksheet("texts")
        for column, width in enumerate(WIDTHS.values()):
            sheet.set_column(column, column, width, wrapped)
        sheet.write_row(0, 0, WIDTHS, bold)
        for row, (key, text) in enumerate(in_order, start=1):
            screens = "; ".join(screens_of(text.message))
            sheet.write_row(row, 0, (screens, text.english, text.translation, "", key), wrapped)
        sheet.freeze_panes(1, 0)
        sheet.autofilter(0, 0, len(in_order), len(WIDTHS) - 1)
    return output.getvalue()


def _placeholder_fault(text: Text, correction: str, place: Place) -> Message | None:
    wanted = sorted(PLACEHOLDER.findall(text.english))
    found = sorted(PLACEHOLDER.findall(correction))
    if found == wanted:
        return None
    return say(
        "The correction has these placeholders: {found}. It must have these: {wanted}.",
        place,
        found=" ".join(found) or "none",
        wanted=" ".join(wanted) or "none",
    )


def correct(catalogue: catalog.Catalog, file: FileLike) -> tuple[int, list[Message]]:
    """Put a workbook's corrections into the catalogue. Return how many texts changed, and notes on other rows.

    Raises an `InputError` that names each faulty row.
    """
    texts = _texts(catalogue)
    table = find_table(read_sheets(file), COLUMNS, ROLE)
    corrections: dict[str, str] = {}
    faults: list[Message] = []
    notes: list[Message] = []
    for row in table.rows:
        key = table.text(row, "key")
        correction = table.text(row, "correction")
        place = table.place(row, "correction")
        text = texts.get(key)
        if key and not key.startswith(f"{catalogue.locale}-"):
            raise InputError(say("This row is not of the language “{code}”.", place, code=str(catalogue.locale)))
        if not correction:
            if text and table.text(row, "translation").split() != text.translation.split():
                notes.append(say("The translation differs from Baraza's. To use it, put it under “correction”.", place))
        elif text is None:
            notes.append(say("Not used: Baraza has no text with this row's key.", place))
        elif corrections.setdefault(key, correction) != correction:
            faults.append(say("An earlier row corrects this text in another way.", place))
        else:
            fault = _placeholder_fault(text, correction, place)
            if fault:
                faults.append(fault)
    if faults:
        raise InputError(*faults)

    changed = {key: correction for key, correction in corrections.items() if correction != texts[key].translation}
    for key, correction in changed.items():
        texts[key].translate(correction)
    return len(changed), notes
