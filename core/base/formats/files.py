"""Reading text however it was saved, and writing files so that a failure leaves the old one whole."""

import codecs
import contextlib
import os
import re
import secrets
import stat
from pathlib import Path

from core.base.running.errors import ExportError, InputError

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
            encoding = "utf-8"  # with a stray byte in it
        # Cyrillic words are runs of high bytes; Western accents and signs stand alone among plain letters.
        cyrillic = re.search(rb"[\xc0-\xff]{3}|(?<![A-Za-z\xc0-\xff])[\xc0-\xff]{2}(?![A-Za-z])", content)
        text = content.decode(encoding or ("cp1251" if cyrillic else "cp1252"), errors="replace")
    return re.sub(r"\r+\n|\r", "\n", text.lstrip("\ufeff").rstrip("\x1a"))


def write_file(path: Path, content: bytes, *, flush: bool = True) -> None:
    """Write a temporary file beside `path` and rename it. Raises `ExportError`, with the old file untouched.

    `flush` waits for the disk, which guards against a power cut too.
    """
    target = Path(os.path.realpath(path))
    temporary = target.parent / f".mechdesk-{secrets.token_hex(6)}.tmp"
    try:
        mode = stat.S_IMODE(target.stat().st_mode) if target.exists() else None
        if mode is not None and not os.access(target, os.W_OK):
            raise ExportError(f"cannot write {path}: the file is read-only")
        with temporary.open("xb") as file:
            file.write(content)
            if flush:
                file.flush()
                os.fsync(file.fileno())
        if mode is not None:
            temporary.chmod(mode)
        temporary.replace(target)
    except OSError as error:
        raise ExportError(f"cannot write {path}: {error.strerror or error}") from None
    finally:
        with contextlib.suppress(OSError):
            temporary.unlink()
