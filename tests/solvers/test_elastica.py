import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sparsmith.solvers.elastica import Cantilever, deflect, rotations

COUNT = 24


def straight(stiffness, length=1.0, turn=None, **more):
    turn = np.eye(3) if turn is None else turn
    points = np.linspace(0, length, COUNT + 1)[:, None] * turn[:, 0]
    return Cantilever(points, np.tile(turn, (COUNT, 1, 1)), np.broadcast_to(stiffness, (COUNT, 3)), **more)


def test_a_tapered_leaf_at_45_degrees():
    """700 mm long, 20 thick, 100 to 50 wide. The figures are from a separate plane integration."""
    width = 100 - 50 * (np.arange(COUNT) + 0.5) / COUNT
    stiffness = 71000 * np.stack([width * 900, width * 20**3 / 12, 20 * width**3 / 12], axis=1)
    leaf = straight(stiffness, 700, rotations(np.radians([0, 45, 0])))
    shapes = deflect(leaf, [[0, 0, 6000], [0, 0, 6]])
    (scrub, _, travel), (_, _, small) = shapes.load_point - leaf.points[-1]
    assert (travel, scrub, 1000 * small) == pytest.approx((114.0, 88.0, 84.0), rel=2e-3)
    assert abs(shapes.moments[0, 0, 1]) / (100 * 20**2 / 6) == pytest.approx(525, rel=2e-3)
    assert np.degrees(np.arccos(shapes.turns[0, -1, 0, 0])) == pytest.approx(19.0, abs=0.05)


def test_a_couple_rolls_the_rod_into_a_half_circle():
    shapes = deflect(straight(1.0), [0, 0, 0], couples=[0, 0, np.pi])
    assert shapes.points[0, -1] == pytest.approx([0, 2 / np.pi, 0], abs=1e-3)


def test_a_cranked_load_bends_and_twists_it_and_turns_its_root():
    rod = straight([2.0, 3.0, 5.0], root_compliance=[0, 0.1, 0])
    rise = deflect(rod, [0, 0, 1e-3], arms=[0, 0.5, 0]).load_point[0, 2]
    assert rise == pytest.approx(1e-3 * (1 / (3 * 3) + 0.5**2 / 2 + 0.1), rel=2e-3)


def test_it_is_unstable_beyond_eulers_load_and_prandtls():
    euler = np.pi**2 / 4
    assert deflect(straight(1.0), np.outer([0.97, 1.03], [-euler, 0, 0])).stable.tolist() == [True, False]
    tipping = deflect(straight([1.0, 1e4, 1.0]), np.outer([0.97, 1.03], [0, 0, 4.013]))
    assert tipping.stable.tolist() == [True, False]


def test_a_soft_rod_ends_where_a_slowly_rising_load_takes_it():
    rod, arm = straight([2.0, 1.0, 30.0], turn=rotations(np.radians([0, 50, 0]))), [0.1, 0, 0]
    forces, slowly = np.outer([1, 3, 5, 7, 9], [0, 0.1, 1]), None
    for share in np.linspace(0.05, 1, 20):
        slowly = deflect(rod, share * forces, arm, near=slowly)
    at_once = deflect(rod, forces, arm)
    assert at_once.stable.all()
    assert at_once.points == pytest.approx(slowly.points, abs=1e-6)


@settings(max_examples=10, deadline=None, derandomize=True)
@given(*[st.tuples(*[st.floats(-0.8, 0.8)] * 3)] * 3)
def test_the_answer_turns_with_the_problem(force, arm, vector):
    turn, stiffness = rotations(np.array(vector)), [1.0, 2.0, 6.0]
    plain = deflect(straight(stiffness), force, arm)
    turned = deflect(straight(stiffness, turn=turn), turn @ force, turn @ arm)
    assert plain.stable.all()
    assert turned.load_point[0] == pytest.approx(turn @ plain.load_point[0], abs=1e-6)
