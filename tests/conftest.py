import io

import pytest
import trimesh
from hypothesis import HealthCheck, settings

from core.stl import stl_bytes

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=50, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def reloaded():
    """Write a mesh as STL, read it back with trimesh, and insist that it is a closed solid wound outward."""

    def reload(mesh):
        solid = trimesh.load_mesh(io.BytesIO(stl_bytes(mesh)), file_type="stl")
        assert solid.is_watertight
        assert solid.is_winding_consistent
        assert solid.volume > 0
        return solid

    return reload
