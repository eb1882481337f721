"""The table along a path: the angles that it can have at each station, as the bits of its covering's column."""

import math

import numpy as np

from core.base.running.compiled import kernel
from core.workspace.covering import OUTSIDE, UNDECIDED, WORD, Bits, Covering, unpack
from core.workspace.covering.compiling import helper
from core.workspace.histories.stations import Boxes, Drive, Stations
from core.workspace.mechanisms.tables import Table

ONE, TOP_BIT = np.uint64(1), np.uint64(WORD - 1)


@helper
def _runs_with(seeds: np.uint64, allowed: np.uint64) -> np.uint64:
    """The runs of allowed bits that hold a seed, by doubling shifts."""
    up = down = seeds & allowed
    above = below = allowed
    for power in range(6):
        shift = np.uint64(1 << power)
        up, down = up | above & up << shift, down | below & down >> shift
        above, below = above & above << shift, below & below >> shift
    return up | down


@kernel
def _reach(boxes: Boxes, bits: Bits, layers: int, wraps: bool, held: Bits) -> int:
    """How many stations are reached. `held` starts as every angle, and ends as those at the last one."""
    last, last_bit = len(held) - 1, np.uint64((layers - 1) % WORD)
    for station in range(len(boxes)):
        i, j, kept = boxes[station, 0], boxes[station, 1], np.uint64(0)
        for word in range(last + 1):
            kept |= held[word] & bits[i, j, word]
        if not kept:
            return station
        for word in range(last + 1):
            held[word] &= bits[i, j, word]
        spreading = True
        while spreading:
            spreading = False
            for word in range(last + 1):
                seeds = held[word]
                if word > 0:
                    seeds |= held[word - 1] >> TOP_BIT
                elif wraps:
                    seeds |= held[last] >> last_bit & ONE
                if word < last:
                    seeds |= held[word + 1] << TOP_BIT
                elif wraps:
                    seeds |= (held[0] & ONE) << last_bit
                runs = _runs_with(seeds, bits[i, j, word])
                spreading |= runs != held[word]
                held[word] = runs
    return len(boxes)


def follow_table(table: Table, stations: Stations, covering: Covering) -> Drive:
    """Carry the angles from station to station; within each, the table turns as far as the column allows."""
    layers = covering.grid.shape[2]

    def attempt(bits: Bits, otherwise: int) -> Drive:
        held = ~np.zeros(bits.shape[2], np.uint64)
        reached = _reach(stations.boxes, bits, layers, table.turns_fully(), held)
        if reached == len(stations.boxes):
            return Drive()
        lengths = covering.grid.centres(2)[unpack(held, layers)]
        phi = math.degrees(lengths[len(lengths) // 2] / table.layout.radius)
        return stations.stop(otherwise, reached, np.r_[stations.centre(reached)[:2], phi] if reached else None)

    sure = attempt(covering.inner, UNDECIDED)
    if sure.state != UNDECIDED:
        return sure
    possible = attempt(covering.outer, OUTSIDE)
    return possible if possible.state == OUTSIDE else sure
