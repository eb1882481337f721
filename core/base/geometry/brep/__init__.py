"""Exact solids, built with OpenCASCADE. It takes a second to load, so import this package only to make a STEP file."""

from core.base.geometry.brep.faces import Shape, cylinder_face, face_on_net, flat_face, net_face, placed, walls
from core.base.geometry.brep.solids import ball, between_planes, compound, prism, revolved, sewn, volume, without

__all__ = [
    "Shape",
    "ball",
    "between_planes",
    "compound",
    "cylinder_face",
    "face_on_net",
    "flat_face",
    "net_face",
    "placed",
    "prism",
    "revolved",
    "sewn",
    "volume",
    "walls",
    "without",
]
