"""Each run is a new process, since a process reads the cache only once."""

import os
import subprocess
import sys

import pytest

KERNEL = """
from baraza.engine.compute.kernels import kernel

@kernel
def doubled(x):
    return 2 * x

print(doubled(21), len(doubled.stats.cache_hits))
"""


@pytest.fixture
def run(tmp_path):
    """The kernel's answer, and whether it came from the cache."""
    (script := tmp_path / "source" / "sample.py").parent.mkdir()
    script.write_text(KERNEL)

    def call(**more):
        environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")} | more
        done = subprocess.run([sys.executable, "-P", script], env=environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return done.stdout.split()

    return call


def test_a_damaged_cache_is_rebuilt(run, tmp_path):
    damages = [
        ("*.nbi", lambda data: data[:40]),
        ("*.nbc", lambda data: b""),
        ("*.nbc", lambda data: data[:600] + bytes(300) + data[900:]),  # still a sound pickle
    ]
    assert [run(), run()] == [["42", "0"], ["42", "1"]]
    for pattern, damage in damages:
        [file] = (tmp_path / "cache").rglob(pattern)
        file.write_bytes(damage(file.read_bytes()))
        assert [run(), run()] == [["42", "0"], ["42", "1"]]


def test_a_cache_that_cannot_be_written_is_bypassed(run, tmp_path):
    """Files and folders stand in each other's way, since permissions do not stop root."""
    run()
    [index] = (tmp_path / "cache").rglob("*.nbi")
    index.unlink()
    index.mkdir()
    assert run() == ["42", "0"]
    (blocked := tmp_path / "source" / "__pycache__").write_text("")
    assert run(NUMBA_CACHE_DIR=str(blocked), XDG_CACHE_HOME=str(blocked), HOME=str(blocked)) == ["42", "0"]


ENSEMBLE = """
from baraza.engine import gear
print(gear.ensemble(gear.chwaka(), gear.Scenario(banned=["Dragnet"]), 20, 3).table().to_csv(float_format="%.17g"))
"""


@pytest.mark.slow
def test_freshly_compiled_and_cached_kernels_agree_to_the_last_digit(tmp_path):
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    command = [sys.executable, "-P", "-c", ENSEMBLE]
    fresh = subprocess.check_output(command, env=environment, text=True)
    assert list(tmp_path.rglob("*.nbc"))
    cached = subprocess.check_output(command, env=environment, text=True)
    assert fresh == cached


CALLER = """
import sys
sys.path.insert(0, {folder!r})
import limits
from baraza.engine.compute.kernels import kernel
from limits import Stock, TOLERANCE, surplus

@kernel
def total(stock):
    return surplus(stock.biomass) + TOLERANCE + limits.RATES[1]

print(total(Stock(biomass=100.0, catch=7.0)), len(total.stats.cache_hits))
"""
IMPORTED = '''
from typing import NamedTuple
import numpy as np
from baraza.engine.compute.kernels import kernel

TOLERANCE = 0.5
RATES = np.array([1.0, 2.0])
GROWTH = 3.0

class Stock(NamedTuple):
    biomass: float
    catch: float

@kernel
def surplus(biomass):
    """As first worded."""
    return GROWTH * biomass
'''


@pytest.mark.slow
def test_the_cache_follows_all_that_a_kernel_uses_and_outlives_a_reworded_docstring(run, tmp_path):
    folder = tmp_path / "source"
    (folder / "sample.py").write_text(CALLER.format(folder=str(folder)))
    changes = [
        ("", "", "302.5 0"),
        ("As first worded", "In other words", "302.5 1"),
        ("TOLERANCE = 0.5", "TOLERANCE = 0.25", "302.25 0"),
        ("[1.0, 2.0]", "[1.0, 4.0]", "304.25 0"),
        ("GROWTH = 3.0", "GROWTH = 5.0", "504.25 0"),
        ("GROWTH * biomass", "GROWTH + biomass", "109.25 0"),
        ("biomass: float\n    catch: float", "catch: float\n    biomass: float", "109.25 0"),
    ]
    source = IMPORTED
    for old, new, answer in changes:
        source = source.replace(old, new)
        (folder / "limits.py").write_text(source)
        assert run(PYTHONDONTWRITEBYTECODE="1") == answer.split(), new
