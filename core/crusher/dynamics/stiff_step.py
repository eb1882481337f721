"""A Runge-Kutta step that is implicit in the rotors' speeds, so that stiff motors do not limit its length.

The pair is ARK4(3)6L[2]SA of Kennedy and Carpenter: two tables with the same weights, of order four with an
estimate of order three. The rotors' speeds follow the implicit table, and the rest of the state the explicit one.
"""

from core.crusher.dynamics.equations import State, inlined, rates, rates_ahead
from core.crusher.dynamics.steps import Step, add, squared_error
from core.crusher.machine import Machine

STRAIGHT = 0.15  # of the breakdown slip: up to here, the slope of Kloss's curve stays within 7 %
DIAGONAL = 1 / 4  # of the implicit table; also the weight of the last stage
NODES = (1 / 2, 83 / 250, 31 / 50, 17 / 20, 1.0)  # of the stages after the first, as are the tables' rows
EXPLICIT = (
    (1 / 2, 0.0, 0.0, 0.0, 0.0),
    (13861 / 62500, 6889 / 62500, 0.0, 0.0, 0.0),
    (-116923316275 / 2393684061468, -2731218467317 / 15368042101831, 9408046702089 / 11113171139209, 0.0, 0.0),
    (-451086348788 / 2902428689909, -2682348792572 / 7519795681897, 12662868775082 / 11960479115383,
     3355817975965 / 11060851509271, 0.0),
    (647845179188 / 3216320057751, 73281519250 / 8382639484533, 552539513391 / 3454668386233,
     3354512671639 / 8306763924573, 4040 / 17871),
)  # fmt: skip
IMPLICIT = (
    (1 / 4, 0.0, 0.0, 0.0, 0.0),
    (8611 / 62500, -1743 / 31250, 0.0, 0.0, 0.0),
    (5012029 / 34652500, -654441 / 2922500, 174375 / 388108, 0.0, 0.0),
    (15267082809 / 155376265600, -71443401 / 120774400, 730878875 / 902184768, 2285395 / 8070912, 0.0),
    (82889 / 524892, 0.0, 15625 / 83664, 69875 / 102672, -2260 / 8211),
)
WEIGHTS = (*IMPLICIT[-1], DIAGONAL)
EMBEDDED = (
    4586570599 / 29645900160, 0.0, 178811875 / 945068544, 814220225 / 1159782912, -3700637 / 11593932, 61727 / 225920,
)  # fmt: skip
_ERROR = tuple(weight - embedded for weight, embedded in zip(WEIGHTS, EMBEDDED, strict=True))


@inlined
def on_straight_part(m: Machine, y: State) -> bool:
    """Whether both motors run where their torque curve is straight enough for a single Newton step."""
    return m.kloss_factor * max(abs(m.speed - y[8]), abs(m.speed * m.speed_ratio - y[9])) < STRAIGHT


@inlined
def _add(y: State, h: float, row: int, column: int, k: State) -> State:
    """y + h k, with the weight of each part's own table."""
    z, a = add(y, h * EXPLICIT[row][column], k), h * IMPLICIT[row][column]
    return z[0], z[1], z[2], z[3], z[4], z[5], z[6], z[7], y[8] + a * k[8], y[9] + a * k[9]


@inlined
def _weighted(y: State, h: float, b: tuple[float, ...], k: tuple[State, ...]) -> State:
    """The second stage has no weight."""
    return add(add(add(add(add(y, h * b[0], k[0]), h * b[2], k[2]), h * b[3], k[3]), h * b[4], k[4]), h * b[5], k[5])


@inlined
def stiff_step(m: Machine, t: float, y: State, k1: State, h: float, touching: bool) -> Step:
    """Six stages, each solved for the rotors' speeds by one Newton step."""
    lead = DIAGONAL * h
    k2 = rates_ahead(m, t + h * NODES[0], _add(y, h, 0, 0, k1), touching, lead)
    z = _add(_add(y, h, 1, 0, k1), h, 1, 1, k2)
    k3 = rates_ahead(m, t + h * NODES[1], z, touching, lead)
    z = _add(_add(_add(y, h, 2, 0, k1), h, 2, 1, k2), h, 2, 2, k3)
    k4 = rates_ahead(m, t + h * NODES[2], z, touching, lead)
    z = _add(_add(_add(_add(y, h, 3, 0, k1), h, 3, 1, k2), h, 3, 2, k3), h, 3, 3, k4)
    k5 = rates_ahead(m, t + h * NODES[3], z, touching, lead)
    z = _add(_add(_add(_add(_add(y, h, 4, 0, k1), h, 4, 1, k2), h, 4, 2, k3), h, 4, 3, k4), h, 4, 4, k5)
    k6 = rates_ahead(m, t + h * NODES[4], z, touching, lead)
    stages, zero = (k1, k2, k3, k4, k5, k6), (0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)
    z = _weighted(y, h, WEIGHTS, stages)
    # The estimate cannot see what a Newton step leaves: the bend of the torque curve and of the centrifugal force.
    rise_squared = lead * lead * max(k3[8] ** 2 + k3[9] ** 2, k6[8] ** 2 + k6[9] ** 2)
    left = rise_squared * (m.kloss_factor + 1 / m.speed) / m.speed
    return z, rates(m, t + h, z, touching), squared_error(m, _weighted(zero, h, _ERROR, stages)) + left * left
