import pytest

from core.bushing import BushingInput, BushingModel

TRIAL_BUSHING = {
    "outer_diameter_mm": 24,
    "inner_diameter_mm": 16,
    "length_mm": 24,
    "die_diameter_mm": 22.5,
    "die_half_angle_deg": 15,
    "friction": 0.05,
    "material": {"yield_mpa": 110, "hardening_mpa": 450, "hardening_exponent": 0.6},
}


@pytest.fixture(scope="session")
def design():
    """The bushing of the article's trials in a 15° die, with some inputs changed."""
    return lambda **changes: BushingInput(**TRIAL_BUSHING | changes)


@pytest.fixture(scope="session")
def compute(design):
    return lambda job=None, **changes: BushingModel(design(**changes)).compute(job)


@pytest.fixture(scope="session")
def status():
    return lambda result, key: {check.key: check.status for check in result.checks}[key]
