"""Starts the dashboard: `streamlit run app.py`."""

import sys
from importlib.util import find_spec, module_from_spec, spec_from_file_location
from pathlib import Path

import streamlit as st

ROOT = Path(__file__).resolve().parent

# With only requirements.txt installed, this folder is the package, whatever it is called.
if find_spec("baraza") is None:
    spec = spec_from_file_location("baraza", ROOT / "__init__.py", submodule_search_locations=[str(ROOT)])
    assert spec
    assert spec.loader
    sys.modules["baraza"] = module_from_spec(spec)
    spec.loader.exec_module(sys.modules["baraza"])

from baraza.pages.serving import server  # noqa: E402

app = st.App(
    ROOT / "pages" / "shell.py",
    lifespan=server.lifespan,
    middleware=server.MIDDLEWARE,
    on_script_error=server.on_script_error,
)
