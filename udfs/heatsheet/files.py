"""Writing files so that a failure loses nothing, and finding those that the package brings."""

import os
import shutil
import stat
import tempfile
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from itertools import count
from pathlib import Path
from typing import BinaryIO

from heatsheet.catalog.language import tr
from heatsheet.stopping import if_stopped

_WRITABLE = stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH


class UserError(Exception):
    """A fault in a file, an option or an installation, with a sentence for the user that is filled in as by `tr`."""

    def __init__(self, template: str, /, **fields: object) -> None:
        """A path or another error goes into the sentence whole."""
        words = {name: str(each) if isinstance(each, Path | Exception) else each for name, each in fields.items()}
        super().__init__(tr(template, **words))


def ready_made(name: str, language: str) -> Path:
    """Where the package keeps a plain template, since its results take seconds to calculate."""
    return Path(__file__).with_name("templates") / "built" / f"{name}.{language}.xlsx"


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """A stream that becomes `path` only once it is whole and on disk."""
    target = path.resolve()
    draft = target.with_name(f".heatsheet-{uuid.uuid4().hex[:12]}.tmp")
    _require_replaceable(path)
    try:
        with if_stopped(draft.unlink):
            # Windows does not remove a file that is open.
            with draft.open("xb") as stream, if_stopped(partial(os.close, stream.fileno())):
                if target.exists():
                    shutil.copymode(target, draft)
                yield stream
                stream.flush()
                os.fsync(stream.fileno())
            draft.replace(target)
    except FileNotFoundError:
        raise UserError(
            "Cannot write {path}: the folder {parent} does not exist.", path=path, parent=path.parent
        ) from None
    except OSError as error:
        hint = " Is it open in another program?" if isinstance(error, PermissionError) else ""
        raise UserError("Cannot write {path}: {reason}.{hint}", path=path, reason=error.strerror, hint=hint) from None
    finally:
        if draft.exists():
            draft.unlink()


def _require_replaceable(path: Path) -> None:
    if not path.exists():
        return
    if not path.is_file():
        raise UserError("Cannot write {path}: it is not a plain file.", path=path)
    # Only Windows would refuse by itself, since a draft takes the file's place.
    if not path.stat().st_mode & _WRITABLE:
        raise UserError("Cannot write {path}: it is read-only.", path=path)


def keep_if_different(path: Path, data: bytes) -> Path | None:
    """Copies a file that `data` is about to replace, and gives the copy's new name."""
    _require_replaceable(path)
    try:
        old = path.read_bytes() if path.exists() else b""
    except OSError as error:
        raise UserError("Cannot read the file: {reason}.", reason=error.strerror) from None
    if old in (b"", data):
        return None
    names = (path.with_stem(f"{path.stem}-old{number}") for number in count(1))
    copy = next(name for name in names if not os.path.lexists(name))
    write_bytes(copy, old)
    return copy


@contextmanager
def scratch_folder() -> Iterator[Path]:
    """A temporary folder, which a stop removes too."""
    folder = Path(tempfile.gettempdir(), f"heatsheet-{uuid.uuid4().hex[:12]}")
    remove = partial(shutil.rmtree, folder, ignore_errors=True)
    with if_stopped(remove):
        folder.mkdir(mode=0o700)
        try:
            yield folder
        finally:
            remove()


def write_bytes(path: Path, data: bytes) -> None:
    with replacing(path) as stream:
        stream.write(data)


def read_bytes(path: Path, most: int) -> bytes:
    try:
        with path.open("rb") as stream:
            size = os.fstat(stream.fileno()).st_size
            data = b"" if size > most else stream.read(size or most + 1)
    except OSError as error:
        raise UserError("Cannot read the file: {reason}.", reason=error.strerror) from None
    if max(size, len(data)) > most:
        raise UserError("The file is larger than the limit of {most} GiB.", most=float(most / 2**30))
    if not data:
        raise UserError("The file is empty.")
    return data


def same_file(first: Path, second: Path) -> bool:
    return first.exists() and second.exists() and first.samefile(second)
