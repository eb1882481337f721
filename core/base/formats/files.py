"""Reading text however it was saved, and writing files so that a failure leaves the old one whole."""

import codecs
import contextlib
import errno
import io
import os
import re
import secrets
import shutil
import stat
import sys
import time
import zipfile
from pathlib import Path

from core.base.running.errors import ExportError, InputError

_RETRY_SECONDS = (0.05, 0.15, 0.3, 0.5)  # a virus scanner or an indexer lets go within this
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: Path | str, limit: int) -> bytes:
    """A file of at most `limit` bytes. Raises an `InputError` with an empty key."""
    try:
        with Path(path).open("rb") as file:
            content = file.read(limit + 1)
    except OSError as error:
        raise InputError("", f"cannot read {path}: {error.strerror}") from None
    if len(content) > limit:
        raise InputError("", f"{path} is larger than the limit of {limit / 2**20:g} MB")
    return content


def decode(content: bytes) -> str:
    """Text from UTF-8, UTF-16, UTF-32, Windows-1251 or Windows-1252, with plain line ends."""
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    if encoding is None and content.count(0) > len(content) // 8:
        encoding = "utf-16-le" if content[1::2].count(0) > content[::2].count(0) else "utf-16-be"
    try:
        text = content.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        damaged = content.decode(errors="replace")
        if not encoding and 2 * damaged.count("\ufffd") < sum(not character.isascii() for character in damaged):
            escaped = content.decode(errors="surrogateescape")  # UTF-8 with a stray byte of Windows-1252 in it
            mended = re.sub(
                "[\udc80-\udcff]", lambda byte: bytes([ord(byte[0]) & 255]).decode("cp1252", "replace"), escaped
            )
            return decode(mended.encode())
        # Cyrillic words are runs of high bytes; Western accents and signs stand alone among plain letters.
        cyrillic = re.search(rb"[\xc0-\xff]{3}|(?<![A-Za-z\xc0-\xff])[\xc0-\xff]{2}(?![A-Za-z])", content)
        text = content.decode(encoding or ("cp1251" if cyrillic else "cp1252"), errors="replace")
    text = text.lstrip("\ufeff").rstrip("\x1a")
    if "\r\r" in text:  # the pattern is slow, and seldom needed
        text = re.sub(r"(?<!\r)\r++\n", "\n", text)
    text = text.replace("\r\n", "\n")
    return text.replace("\r", "\n")


def unpacked_size(archive: bytes) -> int:
    """The bytes in a zip file. Raises `zipfile.BadZipFile`."""
    with zipfile.ZipFile(io.BytesIO(archive)) as opened:
        return sum(member.file_size for member in opened.infolist())


def write_file(path: Path, content: bytes, *, flush: bool = True) -> None:
    """Write a file so that a failure leaves the old one whole, and raises `ExportError`.

    The file keeps its owner, group, permissions and hard links. `flush` waits for the disk, against a power cut.
    """
    target = path if path.exists() and not path.is_file() else Path(os.path.realpath(path))
    for pause in (*_RETRY_SECONDS, None):
        try:
            return _write(target, content, flush)
        except OSError as error:
            if not _is_held(error, target):
                raise ExportError(f"cannot write {path}: {error.strerror or error}") from None
            if pause is not None:
                time.sleep(pause)
    raise ExportError(f"cannot write {path}: another program has it open. Close it there, and try again")


def _is_held(error: OSError, target: Path) -> bool:
    """Windows calls a file in use "access denied" or a "sharing violation"; a network share calls it busy."""
    on_windows = isinstance(error, PermissionError) and (sys.platform == "win32" or hasattr(error, "winerror"))
    return error.errno in (errno.EBUSY, errno.ETXTBSY) or (on_windows and os.access(target, os.W_OK))


def _write(target: Path, content: bytes, flush: bool) -> None:
    old = target.stat() if target.exists() else None
    if old and not os.access(target, os.W_OK):
        raise OSError(errno.EROFS, "the file is read-only")
    if old and not stat.S_ISREG(old.st_mode):
        _write_to_device(target, content)
    elif (old and old.st_nlink > 1) or not _replace(target, content, old, flush):
        _overwrite(target, content)


def _replace(target: Path, content: bytes, old: os.stat_result | None, flush: bool) -> bool:
    """Rename a new file into place. False if it could not be given the old one's owner."""
    temporary = target.parent / f".mechdesk-{secrets.token_hex(6)}.tmp"
    try:
        with temporary.open("xb") as file:
            file.write(content)
            if flush:
                file.flush()
                os.fsync(file.fileno())
        if old:
            new = temporary.stat()
            if sys.platform != "win32" and (new.st_uid, new.st_gid) != (old.st_uid, old.st_gid):
                try:
                    os.chown(temporary, old.st_uid, old.st_gid)
                except PermissionError:
                    return False
            shutil.copystat(target, temporary)  # with any access control list
            os.utime(temporary)
        temporary.replace(target)
        return True
    finally:
        with contextlib.suppress(OSError):
            temporary.unlink()


def _overwrite(target: Path, content: bytes) -> None:
    """Write into the file itself. It grows first, so that a full disk is met before any old byte is touched."""
    with target.open("r+b", buffering=0) as file:
        before = file.readall()
        try:
            _write_at(file, len(before), content[len(before) :])
            os.fsync(file.fileno())
            _write_at(file, 0, content[: len(before)])
            file.truncate(len(content))
            os.fsync(file.fileno())
        except OSError:
            with contextlib.suppress(OSError):
                file.truncate(len(before))
                _write_at(file, 0, before)
            raise


def _write_at(file: io.FileIO, place: int, content: bytes) -> None:
    file.seek(place)
    rest = memoryview(content)
    while rest:
        rest = rest[file.write(rest) :]


def _write_to_device(target: Path, content: bytes) -> None:
    """A pipe or a device is written to, never replaced. A pipe that nobody reads would wait for ever."""
    try:
        descriptor = os.open(target, os.O_WRONLY | getattr(os, "O_NONBLOCK", 0))
    except OSError as error:
        raise (
            OSError(error.errno, "it is a pipe that no program reads") if error.errno == errno.ENXIO else error
        ) from None
    with os.fdopen(descriptor, "wb") as file:
        if sys.platform != "win32":
            os.set_blocking(descriptor, True)
        file.write(content)
