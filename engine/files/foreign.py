"""Formats that Baraza knows and does not read, so that a refusal can name them and say what to export instead."""

import re
from dataclasses import replace

from baraza.engine.errors import InputError, say
from baraza.engine.files.sources import Source

DRAWING = say(
    "This is a {format} file, which Baraza does not read. Export or type its links as a table of cause, effect and "
    "sign, or as a matrix. Baraza also reads Dia, QPress, Mental Modeler and Digraph Builder."
)
PLANNING = say(
    "This is a {format} file, which Baraza does not read. Export a table with a row for each lake: its name, "
    "latitude, longitude, capacity and whether it is guarded."
)
MAP = say("This is a {format} file. Baraza reads maps only for lakes and their river, and needs a table here.")
TABLES = say("This is a {format} file, which Baraza does not read. Save its tables as CSV or XLSX.")
OLD_EWE = say("This is a {format} file, which Baraza does not read. Open it in EwE 6, and export it as .eiixml.")


def _xml(root: bytes) -> bytes:
    """A pattern for XML that has an element of this name."""
    return rb"(?s)\A\s*(?=<).*?<(\w+:)?(" + root + rb")[\s>]"


def _header(*columns: bytes) -> bytes:
    """A first line that has these columns and no others."""
    return rb'(?i)\A"?' + rb'"?[,;\t ]"?'.join(columns) + rb'"?[ \t]*[\r\n]'


MARXAN = [
    rb"(?m)^(INPUTDIR|PUNAME|PUVSPRNAME|NUMREPS)[ \t]",
    _header(b"id", rb'(cost|status)("?[,;\t ]"?(cost|status|xloc|yloc))*'),
    _header(b"id", rb'(prop|target|type)("?[,;\t ]"?\w+)*?', rb'spf("?[,;\t ]"?\w+)*'),
    _header(b"species", b"pu", b"amount"),
    _header(b"id1", b"id2", b"boundary"),
]
# How each begins.
FORMATS = [
    ("Vensim", rb"\A\{UTF-8\}|\\\\\\---///", DRAWING),
    ("LOOPY", rb"(?i)\A\s*(\S*loopy\S*data=)?(\[|%5B){3}\d+,-?[\d.]+,-?[\d.]+,[\d.]+,(%22|\")", DRAWING),
    ("GraphML", _xml(b"graphml"), DRAWING),
    ("GEXF", _xml(b"gexf"), DRAWING),
    ("Stella (XMILE)", _xml(b"xmile"), DRAWING),
    ("draw.io", _xml(b"mxfile|mxGraphModel"), DRAWING),
    ("Graphviz", rb"\A\s*(strict\s+)?digraph\b[^\n{]*\s*\{", DRAWING),
    ("GML", rb"\A\s*((Creator|Version)\s.*\s*)*graph\s*\[", DRAWING),
    ("Pajek", rb"(?i)\A\s*\*(vertices|network)\s", DRAWING),
    *(("Marxan", pattern, PLANNING) for pattern in MARXAN),
    ("KML", _xml(b"kml"), MAP),
    ("KMZ", rb"(?s)\APK\x03\x04.{26}[\w./ -]*\.kml", MAP),
    ("GPX", _xml(b"gpx"), MAP),
    ("GeoPackage", rb"(?s)\ASQLite format 3.{53}GP", MAP),
    ("Shapefile", rb"(?s)\A\0\0\x27\x0a|\APK\x03\x04.{26}[\w./ -]*\.(shp|shx|prj|cpg|dbf)", MAP),
    ("PDF", rb"\A%PDF-", TABLES),
    ("R", rb"\A(RD[AX]\d\n|X\n\0\0\0)", TABLES),
]
BY_SUFFIX = {".eii": ("EwE 5", OLD_EWE), ".docx": ("Word", TABLES), ".numbers": ("Numbers", TABLES)} | dict.fromkeys(
    (".rds", ".rda", ".rdata"), ("R", TABLES)
)


def refuse_foreign(source: Source) -> None:
    """Raise an `InputError` if the file's first bytes, or else its suffix, show one of these formats."""
    start = source.data[:4000].removeprefix(b"\xef\xbb\xbf")
    for name, pattern, advice in FORMATS:
        if re.search(pattern, start):
            raise InputError(replace(advice, facts={"format": name}, place=source.place))
    if source.suffix in BY_SUFFIX:
        name, advice = BY_SUFFIX[source.suffix]
        raise InputError(replace(advice, facts={"format": name}, place=source.place))
