"""The extension's pipe to the worker, and its other parts that need no LibreOffice."""

import pickle
import sys

import pytest
import xlsxwriter

from heatsheet.files import UserError
from heatsheet.hosts.libreoffice import worker
from heatsheet.hosts.libreoffice.extension.heatsheet_link import CannotStart, Link, NoAnswer
from heatsheet.hosts.libreoffice.extension.heatsheet_names import writes_plain_names
from heatsheet.hosts.libreoffice.installation import SETTING, find_unopkg
from heatsheet.xlsx.package import Package
from heatsheet.xlsx.renaming import restore_plain_names
from tests.support import counted

CALL = ("call", "BIOT", (3.0, 1.0, 2.0))
WALL = ("slab", ((0.5, 1.0),), "temperature(T=100)")


@pytest.fixture
def link():
    link = Link(sys.executable)
    yield link
    link.close()


def test_one_worker_serves_and_a_dead_one_is_restarted(link):
    link.ask(*CALL)
    first = link.process
    assert link.ask(*CALL) == [[1.5]] and link.process is first
    first.kill()
    assert link.ask(*CALL) == [[1.5]] and link.process is not first


def test_a_worker_that_is_started_early_is_the_one_that_serves(link, monkeypatch):
    launches = counted(monkeypatch, link, "_launch")
    link.start_early()
    assert link.ask(*CALL) == [[1.5]] and len(launches) == 1


def test_a_repeated_call_is_made_once(monkeypatch):
    made, call = [], worker.call
    monkeypatch.setattr(worker, "call", lambda *given, **named: made.append(given) or call(*given, **named))
    replies = [worker.reply_to("call", "LAYERS_FLUX", (*WALL, f"temperature(T={T})", 0.0)) for T in (70, 40, 70)]
    assert list(map(pickle.loads, replies)) == [[[pytest.approx(flux)]] for flux in (60, 120, 60)]
    assert len(made) == 2


def test_a_worker_that_hangs_is_ended(link):
    real, link.patience = link.command, 0.3
    link.command = [
        sys.executable,
        "-c",
        "import os, pickle, time; os.write(1, pickle.dumps('ready')); time.sleep(600)",
    ]
    with pytest.raises(NoAnswer, match="over 0.3 seconds"):
        link.ask(*CALL)
    link.command, link.patience = real, 60
    assert link.ask(*CALL) == [[1.5]]


def test_a_worker_that_cannot_start_is_tried_once(link, folder):
    link.command = [sys.executable, "-c", f"open({str(folder / 'tries')!r}, 'a').write('x')"]
    for _ in range(3):
        with pytest.raises(CannotStart):
            link.ask(*CALL)
    assert (folder / "tries").read_text() == "x"


def test_the_hosts_python_settings_do_not_reach_the_worker(link, monkeypatch):
    monkeypatch.setenv("PYTHONHOME", "/nowhere")
    assert link.ask(*CALL) == [[1.5]]


def saved(path, formula):
    with xlsxwriter.Workbook(path) as book:
        book.add_worksheet().write_formula("A1", formula)
    return path.read_bytes()


def test_a_failed_rewrite_leaves_the_saved_file_whole(folder, monkeypatch):
    def disk_full(self, stream, changed):
        stream.write(b"PK")
        raise OSError(28, "No space left on device")

    before = saved(folder / "book.xlsx", "=org.heatsheet.Functions.BIOT(1,1,1)")
    monkeypatch.setattr(Package, "write", disk_full)
    with pytest.raises(UserError, match="No space"):
        restore_plain_names(folder / "book.xlsx")
    assert [path.read_bytes() for path in folder.iterdir()] == [before]


def test_a_file_without_our_functions_is_not_rewritten(folder):
    saved(path := folder / "book.xlsx", '="org.heatsheet.Functions.BIOT("')
    before = path.stat().st_ino
    restore_plain_names(path)
    assert path.stat().st_ino == before


@pytest.mark.parametrize("inside", ["program/unopkg", "program/unopkg.com", "Contents/MacOS/unopkg"])
def test_the_setting_finds_each_systems_layout(inside, folder, monkeypatch):
    monkeypatch.setenv(SETTING, str(folder))
    with pytest.raises(UserError, match=SETTING):
        find_unopkg()
    (folder / inside).parent.mkdir(parents=True)
    (folder / inside).touch()
    assert find_unopkg() == folder / inside


@pytest.mark.parametrize(("version", "plain"), [("7.4", False), ("24.8", False), ("25.2", True), ("26.2.1", True)])
def test_only_old_versions_need_the_rewrite(version, plain):
    assert writes_plain_names(version) is plain
