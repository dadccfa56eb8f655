"""A food web as a file."""

import io
import zipfile

from baraza.engine.errors import say
from baraza.engine.exports import to_csv, to_xlsx
from baraza.engine.gear.model import FoodWeb
from baraza.engine.gear.rpath import rpath_tables
from baraza.engine.gear.workbook import sheets_of

RPATH_OMITS = say(
    "Rpath's layout has no place for prices, costs, fishers, categories or what fishers recall. The workbook keeps "
    "everything."
)


def workbook_bytes(web: FoodWeb) -> bytes:
    return to_xlsx(sheets_of(web))


def rpath_files(web: FoodWeb) -> dict[str, bytes]:
    files = {name: to_csv(table).encode() for name, table in rpath_tables(web).items()}
    return files | ({"notes.md": "\n\n".join(map(str, web.caveats)).encode()} if web.caveats else {})


def zipped(files: dict[str, bytes]) -> bytes:
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return output.getvalue()
