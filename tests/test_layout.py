import subprocess
import sys
import zipfile

from support.source import copy_source, source_files


def test_the_wheel_holds_every_source_file_and_nothing_else(tmp_path):
    build = "from setuptools import build_meta; build_meta.build_wheel('dist')"
    subprocess.run([sys.executable, "-P", "-c", build], cwd=copy_source(tmp_path), check=True, capture_output=True)
    shipped = zipfile.ZipFile(next(tmp_path.glob("dist/*.whl"))).namelist()
    assert {name for name in shipped if ".dist-info" not in name} == {f"baraza/{x.as_posix()}" for x in source_files()}


def test_the_command_line_imports_only_the_tool_that_is_asked_for():
    code = "import sys, baraza.cli; baraza.cli.main(['lakes', '--help'], standalone_mode=False); print(*sys.modules)"
    modules = subprocess.run([sys.executable, "-P", "-c", code], capture_output=True, text=True).stdout.split()
    assert "baraza.engine.lakes" in modules
    assert {"baraza.engine.gear", "baraza.engine.loops", "baraza.figures", "streamlit"}.isdisjoint(modules)
