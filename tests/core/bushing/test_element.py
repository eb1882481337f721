"""The element alone, against closed forms."""

import math

import numpy as np
import pytest

from core.bushing.pressing.element import follow_flow_curve, internal_forces, stable_masses
from core.bushing.pressing.workpiece import mesh_tube
from core.bushing.process import FlowCurve, Tube

INNER, OUTER, HEIGHT = 5.0, 10.0, 1.0
MODULUS, POISSON = 100_000.0, 0.3


def move(piece, step):
    nodes = piece.nodes
    nodes.position[:] += step
    internal_forces(piece.blocks, piece.count, nodes.position, step, nodes.force)


def expand_bore(columns, yield_stress, displacement):
    """Widen a ring in plane strain, slowly and with damping; return the pressure on its bore."""
    piece = mesh_tube(Tube(2 * OUTER, 2 * INNER, HEIGHT), FlowCurve(MODULUS, POISSON, yield_stress, 0, 1), 1, columns)
    nodes, bore, steps = piece.nodes, [0, columns + 1], 400 * columns
    stable_masses(piece.blocks, piece.count, nodes.mass)
    for step in range(steps + 40 * columns):
        nodes.velocity[:, 0] = (1 - 1 / columns) * nodes.velocity[:, 0] - nodes.force[:, 0] / (1.2 * nodes.mass)
        nodes.velocity[bore, 0] = 2 * displacement / steps * math.sin(math.pi * step / steps) ** 2 * (step < steps)
        move(piece, nodes.velocity)
    return nodes.force[bore, 0].sum() / (2 * math.pi * nodes.position[0, 0] * HEIGHT)


def test_elastic_thick_cylinder_converges_to_lame_at_second_order():
    widening = 1e-6
    compliance = (1 + POISSON) * INNER * ((1 - 2 * POISSON) * INNER**2 + OUTER**2) / (MODULUS * (OUTER**2 - INNER**2))
    errors = [abs(expand_bore(columns, 1e6, widening) * compliance / widening - 1) for columns in (4, 8)]
    assert errors[1] < 0.002
    assert errors[0] / errors[1] == pytest.approx(4, rel=0.1)


def test_fully_plastic_thick_cylinder_carries_the_limit_pressure():
    yield_stress, widening = 20.0, 0.02
    outer = math.sqrt(OUTER**2 + (INNER + widening) ** 2 - INNER**2)
    limit = 2 / math.sqrt(3) * yield_stress * math.log(outer / (INNER + widening))
    assert expand_bore(8, yield_stress, widening) == pytest.approx(limit, rel=0.003)


def test_uniform_stretch_follows_the_flow_curve():
    curve = FlowCurve(MODULUS, POISSON, 110, 450, 0.6)
    piece = mesh_tube(Tube(20, 10, 5), curve, 2, 2)
    rate, steps = 1e-4, 3000
    for step in range(steps):
        if step % 40 == 0:
            follow_flow_curve(piece.blocks, *piece.metal)
        move(piece, piece.nodes.position * np.expm1([-rate / 2, rate]))
    stress = 1.5 * piece.cells(piece.blocks["s_zz"])
    plastic = rate * steps - stress / (3 * curve.shear_modulus)
    assert piece.plastic_strain == pytest.approx(plastic, rel=1e-3)
    assert stress == pytest.approx(110 + 450 * plastic**0.6, rel=1e-3)


def test_stress_turns_with_the_metal():
    """The section of a ring so large that hoop strain vanishes, turned by a quarter, swaps its two stresses."""
    piece = mesh_tube(Tube(2e9 + 2, 2e9, 1), FlowCurve(MODULUS, POISSON, 1000, 0, 1), 1, 1)
    piece.blocks["s_rr"], piece.blocks["s_zz"] = 100.0, -100.0
    steps = 20_000
    cos, sin, centre = math.cos(math.pi / 2 / steps), math.sin(math.pi / 2 / steps), piece.nodes.position.mean(axis=0)
    arm = piece.nodes.position - centre
    for step in range(steps):
        turn = arm @ np.array([[cos - 1, sin], [-sin, cos - 1]])
        arm += turn
        move(piece, turn)
        if step == steps // 2:
            assert piece.cells(piece.blocks["s_rz"]).item() == pytest.approx(100, abs=1)
    difference = piece.cells(piece.blocks["s_zz"] - piece.blocks["s_rr"]).item()
    assert difference == pytest.approx(200, abs=1)
