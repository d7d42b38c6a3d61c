import os

import pytest
from hypothesis import HealthCheck, settings

# The tests already run one to a core, so more threads would only wait for one another.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")

SLOWEST_FILES = (
    "test_in_calc.py",
    "test_manual_commands.py",
    "test_notes.py",
    "test_releases.py",
    "test_templates.py",
    "test_spoiling.py",
)
"""They start first, so that no core is left with one of them at the end."""


def pytest_configure(config):
    # xdist would start with the files that have the most tests.
    config.option.loadscopereorder = False


def pytest_collection_modifyitems(items):
    rank = {name: place for place, name in enumerate(SLOWEST_FILES)}
    items.sort(key=lambda item: rank.get(item.path.name, len(rank)))


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.skipped and os.environ.get("CI"):
        report.outcome, report.longrepr = "failed", f"CI must run every test, but this was skipped: {report.longrepr}"
    return report


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """An empty working folder."""
    monkeypatch.chdir(tmp_path)
    return tmp_path
