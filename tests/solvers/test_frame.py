import math

import numpy as np
import pytest

from benchmarks.pynite_frame import pynite_end_forces, pynite_model, pynite_nodal
from sparsmith.errors import DesignError
from sparsmith.solvers.frame import Frame, Sections
from sparsmith.solvers.frame_buckling import (
    buckling_factor,
    is_stable,
    pieces_needed,
    subdivided_buckling_factor,
    sway_ratios,
)

FIXED, PINNED, FREE = [1] * 6, [1, 1, 1, 0, 0, 0], [0] * 6
BAR = Sections(2e5, 8e4, 100, 3000, 5000, 4000)
EULER = math.pi**2 * 2e5 * 3000 / 1000**2
BOTH_SOLVERS = pytest.mark.parametrize("dense_up_to", [1000, 0], ids=["dense", "sparse"])


def load(nodes, node, *values):
    loads = np.zeros((1, nodes, 6))
    loads[0, node, : len(values)] = values
    return loads


def random_frame(seed, joints, dense_up_to=1000):
    """Each new node is tied to three earlier ones, so the frame stands even when pinned."""
    random = np.random.default_rng(seed)
    nodes = 9
    members = [(other, node) for node in range(3, nodes) for other in random.choice(node, 3, replace=False)]
    members = np.array([pair[:: random.choice([1, -1])] for pair in [*members, (0, 1)]])
    count = len(members)
    released = np.full((count, 2, 3), joints == "pinned")
    if joints == "mixed":
        released = random.random((count, 2, 3)) < 0.3
        released[::3] = released[-1] = False
    held = [FIXED, PINNED, FIXED] + [FREE] * (nodes - 3)
    frame = Frame(
        random.uniform(-800, 800, (nodes, 3)),
        members,
        held,
        released=released,
        up=random.normal(size=(count, 3)),
        dense_up_to=dense_up_to,
    )
    sections = Sections(2e5, 8e4, *(random.uniform(0.5, 2, (4, count)) * [[100], [4e3], [4e3], [8e3]]))
    loads = random.normal(size=(3, nodes, 6)) * np.repeat([1e3, 0 if joints == "pinned" else 1e4], 3)
    return frame, sections, loads


@BOTH_SOLVERS
@pytest.mark.parametrize("joints", ["welded", "pinned", "mixed"])
@pytest.mark.parametrize("seed", range(3))
def test_random_frames_agree_with_pynite(seed, joints, dense_up_to):
    frame, sections, loads = random_frame(seed, joints, dense_up_to)
    ours, model = frame.solve(sections, loads), pynite_model(frame, sections, loads)
    pairs = (
        (ours.end_forces, pynite_end_forces(model)),
        (ours.displacements, pynite_nodal(model)),
        (ours.reactions, pynite_nodal(model, "Rxn")),
    )
    for mine, theirs in pairs:
        for part in (slice(0, 3), slice(3, 6)):
            scale = np.abs(theirs[..., part]).max()
            assert np.abs(mine - theirs)[..., part].max() <= 1e-6 * scale + 1e-9


@BOTH_SOLVERS
def test_a_stack_of_designs_gives_what_each_gives_alone(dense_up_to):
    frame, sections, loads = random_frame(1, "welded", dense_up_to)
    stacked = sections._replace(area=np.outer([1, 3], sections.area))
    stack, alone = frame.solve(stacked, loads), frame.solve(sections._replace(area=3 * sections.area), loads)
    assert stack.end_forces[1] == pytest.approx(alone.end_forces, abs=1e-4)
    assert stack.reactions[1] == pytest.approx(alone.reactions, abs=1e-4)


def test_signs_of_a_cantilever_entered_either_way():
    points, loads = [[0, 0, 0], [1000, 0, 0]], load(2, 1, 50, 0, -10, 700)
    outward = Frame(points, [[0, 1]], [FIXED, FREE]).solve(BAR, loads)
    inward = Frame(points, [[1, 0]], [FIXED, FREE]).solve(BAR, loads)
    assert outward.displacements[0, 1, 2] == pytest.approx(-10 * 1000**3 / (3 * 2e5 * 3000))
    assert outward.reactions[0, 0] == pytest.approx([-50, 0, 10, -700, -10_000, 0])
    # Tension, twist and hogging read the same from either end; only the shear changes sign.
    assert outward.end_forces[0, 0, 0] == pytest.approx([50, 0, -10, 700, 10_000, 0])
    assert inward.end_forces[0, 0, 1] == pytest.approx([50, 0, 10, 700, 10_000, 0])


@BOTH_SOLVERS
def test_a_mechanism_is_refused_by_node_and_direction(dense_up_to):
    points, names = [[0, 0, 0], [0, 400, 0], [300, 200, 0]], ["A", "B", "tip"]
    for released in (None, np.ones((2, 2))):
        frame = Frame(
            points,
            [[0, 2], [1, 2]],
            [PINNED, PINNED, FREE],
            released=released,
            names=names,
            dense_up_to=dense_up_to,
        )
        with pytest.raises(DesignError, match='"tip" is free to move along z'):
            frame.solve(BAR, load(3, 2, 100))


def test_a_shaft_that_can_spin_is_refused():
    frame = Frame([[0, 0, 0], [0, 500, 0]], [[0, 1]], [PINNED, PINNED])
    with pytest.raises(DesignError, match="free to turn about y"):
        frame.solve(BAR, load(2, 1, 1))


def test_a_long_slender_chain_is_no_mechanism():
    count = 200
    points = np.outer(np.arange(count + 1), [10, 0, 0])
    frame = Frame(points, np.arange(count)[:, None] + [0, 1], [FIXED] + [FREE] * count)
    tip = frame.solve(BAR, load(count + 1, count, 0, 0, 1)).displacements[0, -1, 2]
    assert tip == pytest.approx(2000**3 / (3 * 2e5 * 3000), rel=1e-6)


def test_a_node_that_is_loose_about_an_oblique_axis_carries_the_other_moments():
    frame = Frame([[0, 0, 0], [600, 800, 0]], [[0, 1]], [PINNED, PINNED], released=[[False, True]])
    assert frame.solve(BAR, load(2, 0, 0, 0, 0, 800, -600)).reactions[0, :, 2] == pytest.approx([1, -1])
    with pytest.raises(DesignError, match="pin-jointed"):
        frame.solve(BAR, load(2, 0, 0, 0, 0, 600, 800))


def test_a_member_without_length_is_refused():
    with pytest.raises(DesignError, match='from "1" to "2" has no length'):
        Frame([[0, 0, 0], [1, 0, 0], [1, 0, 0]], [[0, 1], [1, 2]], [FIXED, FREE, FREE])


@pytest.mark.parametrize(
    ("foot", "head", "released", "fixity"),
    [
        (FIXED, FREE, [0, 0], 0.25),
        ([1, 1, 1, 1, 0, 0], [0, 1, 1, 0, 0, 0], [0, 0], 1),
        (PINNED, [0, 1, 1, 0, 0, 0], [1, 1], 1),
        (FIXED, [0, 1, 1, 0, 0, 0], [0, 0], 2.04575),
        (FIXED, [0, 1, 1, 0, 0, 0], [0, 1], 2.04575),
        (FIXED, FREE, [0, 1], 0.25),
        (FIXED, [0, 1, 1, 1, 1, 1], [0, 0], 4),
    ],
)
def test_the_euler_columns(foot, head, released, fixity):
    frame = Frame([[0, 0, 0], [1000, 0, 0]], [[0, 1]], [foot, head], released=[released])
    axial = np.array([[5.0], [-1.0], [-0.5]])
    assert buckling_factor(frame, BAR, axial) == (pytest.approx(fixity * EULER, rel=1e-5), 1)
    assert subdivided_buckling_factor(frame, BAR, axial[1]) == pytest.approx(fixity * EULER, rel=0.008)
    assert buckling_factor(frame, BAR, axial[:1])[0] == math.inf


def test_a_stocky_flagpole_follows_the_johnson_parabola():
    frame = Frame([[0, 0, 0], [150, 0, 0]], [[0, 1]], [FIXED, FREE])
    johnson = 400 - 400**2 * (300**2 / 30) / (4 * math.pi**2 * 2e5)
    assert buckling_factor(frame, BAR, np.array([[-1.0]]), 400 * 100)[0] == pytest.approx(100 * johnson)


@BOTH_SOLVERS
def test_sway_ratio_of_a_flagpole_is_its_load_over_the_euler_load(dense_up_to):
    frame = Frame([[0, 0, 0], [1000, 0, 0]], [[0, 1]], [FIXED, FREE], dense_up_to=dense_up_to)
    assert sway_ratios(frame, BAR, np.array([[-EULER / 8], [100.0]])) == pytest.approx([0.5, 0], abs=1e-6)


@BOTH_SOLVERS
@pytest.mark.parametrize("joints", ["welded", "pinned", "mixed"])
def test_subdividing_converges_to_the_stability_functions(joints, dense_up_to):
    frame, sections, loads = random_frame(2, joints, dense_up_to)
    axial = frame.solve(sections, loads).axial
    factor, case = buckling_factor(frame, sections, axial)
    fine = [subdivided_buckling_factor(frame, sections, forces, 8) for forces in axial]
    assert (factor, case) == (pytest.approx(min(fine), rel=1e-3), np.argmin(fine))
    assert is_stable(frame, sections, 0.99 * factor * axial[case])
    assert not is_stable(frame, sections, 1.01 * factor * axial[case])
    assert is_stable(frame, sections, 0.99 * factor * axial)
    assert not is_stable(frame, sections, 1.01 * factor * axial)


def test_an_offset_end_bends_a_pulled_cantilever():
    """The tip's node lies 20 mm above the axis, so a pull there bends the bar evenly."""
    frame = Frame([[0, 0, 0], [1000, 0, 20]], [[0, 1]], [FIXED, FREE], offsets=[[[0, 0, 0], [0, 0, -20]]])
    solution = frame.solve(BAR, load(2, 1, 500))
    turn = 500 * 20 * 1000 / (2e5 * 3000)
    assert solution.end_forces[0, 0] == pytest.approx(np.array([[500, 0, 0, 0, 1e4, 0]] * 2), abs=1e-6)
    assert solution.displacements[0, 1] == pytest.approx([500 / 2e4 + 20 * turn, 0, -500 * turn, 0, turn, 0])


def test_offsets_act_as_stiff_arms():
    plain, sections, loads = random_frame(3, "welded")
    count, nodes = len(plain.members), len(plain.points)
    offsets = np.cross(plain.axes[:, None, 0], np.random.default_rng(0).uniform(-40, 40, (count, 2, 3)))
    frame = Frame(plain.points, plain.members, plain.held, up=plain.axes[:, 2], offsets=offsets)
    tips = nodes + np.arange(2 * count)
    armed = Frame(
        np.r_[frame.points, frame.ends.reshape(-1, 3)],
        np.r_[tips.reshape(-1, 2), np.c_[frame.members.ravel(), tips]],
        np.r_[frame.held, np.zeros((2 * count, 6))],
        up=np.r_[frame.axes[:, 2], np.ones((2 * count, 3))],
    )
    stiff = Sections(2e5, 8e4, *(np.r_[each, np.full(2 * count, 1e4 * each.max())] for each in sections[2:]))
    ours, theirs = (
        frame.solve(sections, loads),
        armed.solve(stiff, np.pad(loads, ((0, 0), (0, 2 * count), (0, 0)))),
    )
    assert ours.end_forces == pytest.approx(theirs.end_forces[:, :count], rel=1e-3, abs=5)
    assert ours.reactions == pytest.approx(theirs.reactions[:, :nodes], rel=1e-3, abs=5)
    factor, case = buckling_factor(frame, sections, ours.axial)
    assert subdivided_buckling_factor(frame, sections, ours.axial[case]) == pytest.approx(factor, rel=0.01)


@pytest.mark.parametrize("joints", ["welded", "pinned", "mixed"])
@pytest.mark.parametrize("seed", range(4))
def test_members_cut_by_their_load_give_the_stability_functions_within_two_per_cent(seed, joints):
    frame, sections, loads = random_frame(seed, joints)
    axial = frame.solve(sections, loads).axial
    factor, case = buckling_factor(frame, sections, axial)
    pieces = pieces_needed(frame, sections, factor * axial[case])
    assert pieces.min() < pieces.max()
    assert 1 - 1e-6 < subdivided_buckling_factor(frame, sections, axial[case], pieces) / factor < 1.02
