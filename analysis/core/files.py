"""Writing a file so that it is either whole or untouched."""

import errno
import os
import secrets
import shutil
import stat
import zlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

from analysis.core.errors import BasinlabError


def write_atomically(path: Path, write: Callable[[BinaryIO], object]) -> None:
    """Write beside `path`, then move into place. Raises BasinlabError, with the remedy, if that cannot be done."""
    try:
        target = path.resolve()
        if obstacle := _obstacle(target):
            raise BasinlabError(f"{path}: cannot be written: {obstacle}")
        mark = f".basinlab-{zlib.crc32(os.fsencode(target.name)):08x}"
        for left in target.parent.glob(f"{mark}-*.tmp"):  # by a save that was killed
            with suppress(OSError):
                left.unlink()
        temporary = target.with_name(f"{mark}-{secrets.token_hex(4)}.tmp")
        try:
            with temporary.open("xb") as stream:
                write(stream)
                stream.flush()
                os.fsync(stream.fileno())
            if target.exists():
                shutil.copymode(target, temporary)
            temporary.replace(target)
        finally:
            temporary.unlink(missing_ok=True)
    except OSError as error:
        locked = error.errno in (errno.EACCES, errno.EPERM, errno.EBUSY)
        advice = "If it is open in another program, close it; or choose" if locked else "Choose"
        raise BasinlabError(f"{path}: cannot be written ({error.strerror}). {advice} another place.") from error


def _obstacle(path: Path) -> str | None:
    if not path.parent.is_dir():
        return f"the folder {path.parent} does not exist."
    if path.exists() and not path.is_file():
        return "it is a folder or a device. Give a file name."
    if not path.exists():
        return None
    # A rename would get past both of these on Linux and macOS.
    if not path.stat().st_mode & stat.S_IWUSR or not os.access(path, os.W_OK):
        return "it is read-only. Choose another name."
    for lock in (f"~${path.name}", f".~lock.{path.name}#"):
        if path.with_name(lock).exists():
            return f"it is open in a spreadsheet program (locked by {lock}). Close it there, or choose another name."
    return None
