"""The checkout's own files."""

import shutil
from pathlib import Path

ROOT = Path(__file__).parents[2]
NOT_SHIPPED = {"benchmarks", "build", "deploy", "dist", "docs", "scripts", "tests"}


def source_files():
    """What the package is made of, relative to the checkout."""
    folders = [x for x in ROOT.iterdir() if x.is_dir() and x.name not in NOT_SHIPPED and "." not in x.name]
    found = [*ROOT.glob("*.py"), ROOT / ".streamlit/config.toml", *(x for each in folders for x in each.rglob("*"))]
    return [path.relative_to(ROOT) for path in found if path.is_file() and "__pycache__" not in path.parts]


def copy_source(target):
    for path in [*source_files(), "pyproject.toml", "README.md"]:
        (target / path).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / path, target / path)
    return target
