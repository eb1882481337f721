"""Ways for the hob's model to misbehave, installed in its worker. Files in a folder steer them."""

import ctypes
import json
import os
import time

from core.hob import HobModel


def install(_, way, folder):
    compute = HobModel._compute

    def tampered(model, job):
        result = compute(model, job)
        with (folder / "begun").open("a") as log:
            log.write(json.dumps([os.getpid(), model.inputs.addendum_mm]) + "\n")
        if way == "error":
            return 1 / 0
        if way == "crash":
            ctypes.string_at(0)
        if way == "memory":
            raise MemoryError
        if way == "frozen":  # in a library that holds the interpreter lock
            ctypes.PyDLL(None).sleep(3600)
        while not ((folder / "release").exists() or (folder / f"release {model.inputs.addendum_mm}").exists()):
            time.sleep(0.01)
            if way != "deaf":
                job.progress(0.5, "Waiting")
        return result

    HobModel._compute = tampered


def begun(folder):
    """The process and the addendum of each computation so far."""
    log = folder / "begun"
    return [json.loads(line) for line in log.read_text().splitlines()] if log.exists() else []


def lose_context(_):
    """In the drawing process."""
    from gui.scene.offscreen import offscreen

    offscreen()._context.is_usable = lambda: False


def context_is_lost(_):
    from gui.scene.offscreen import offscreen

    return "is_usable" in vars(offscreen()._context)
