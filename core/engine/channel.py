"""Messages over a pipe. Large arrays go through shared memory, so that neither side is held up by pickling them."""

import contextlib
import pickle
import shutil
import threading
from multiprocessing.shared_memory import SharedMemory
from pathlib import Path
from typing import Any

import numpy as np

_SHARED_BYTES = 2**20
_SHARED_FOLDER = Path("/dev/shm")  # on Linux; writing to it when it is full would kill the process


class Channel:
    """Any thread may send; one thread receives. Both raise `OSError` or `EOFError` once the other side has gone."""

    def __init__(self, connection: Any) -> None:
        self._connection, self._sending = connection, threading.Lock()
        self._lent: dict[str, SharedMemory] = {}  # Windows frees a block when its last handle closes

    def send(self, message: Any) -> None:
        """Send what can be pickled."""
        buffers: list[pickle.PickleBuffer] = []
        pickled = pickle.dumps(message, 5, buffer_callback=buffers.append)
        pieces = [memoryview(pickled), *(buffer.raw() for buffer in buffers)]
        sizes = [piece.nbytes for piece in pieces]
        if block := _block(sum(sizes)):
            for piece, place in zip(pieces, _cut(block.buf, sizes), strict=True):
                np.copyto(place, np.frombuffer(piece, np.uint8))
            del place
            self._lent[block.name] = block
        self._put(("shared", block.name, sizes) if block else ("whole", list(map(bytearray, pieces)), sizes))

    def receive(self) -> Any:
        """Wait for the next message."""
        kind, content, sizes = self._connection.recv()
        while kind == "taken":
            self._lent.pop(content).close()
            kind, content, sizes = self._connection.recv()
        if kind == "shared":
            block = SharedMemory(content)
            content = [piece.copy() for piece in _cut(block.buf, sizes)]
            block.close()
            block.unlink()
            threading.Thread(target=self._release, args=(block.name,), daemon=True).start()
        return pickle.loads(content[0], buffers=content[1:])

    def close(self) -> None:
        """Close this end."""
        self._connection.close()
        for block in self._lent.values():
            block.close()
            with contextlib.suppress(OSError):
                block.unlink()

    def _put(self, frame: tuple[str, Any, Any]) -> None:
        with self._sending:
            self._connection.send(frame)

    def _release(self, name: str) -> None:
        """On a thread of its own: a receiver that waits to send could deadlock with the other side."""
        with contextlib.suppress(OSError):
            self._put(("taken", name, None))


def _block(size: int) -> SharedMemory | None:
    try:
        if size < _SHARED_BYTES or (_SHARED_FOLDER.is_dir() and shutil.disk_usage(_SHARED_FOLDER).free < 2 * size):
            return None
        return SharedMemory(create=True, size=size)
    except OSError:
        return None


def _cut(memory: Any, sizes: list[int]) -> list[Any]:
    return np.split(np.frombuffer(memory, np.uint8, sum(sizes)), np.cumsum(sizes)[:-1])
