"""Short cups: where their tubes land, and what the rim, its tongue and the plate carry."""

import math
from dataclasses import replace

import numpy as np
import pytest

import sparsmith
from sparsmith import DesignError
from sparsmith.extend import Cases, find_metal
from sparsmith.solvers.springs import SprungBody
from sparsmith_parts.engine_mount.model.solid_fe.bosses import declare_bosses
from sparsmith_parts.engine_mount.shapes import cup_rim
from sparsmith_parts.engine_mount.sizing.earlier import as_sized
from sparsmith_parts.engine_mount.sizing.rims import Rim, Tongue
from tests.parts.engine_mount.bosses import METAL, bush, cup, tube, usages
from tests.parts.engine_mount.mounts import check_of, failing, merged, open_keys, solve
from tests.parts.engine_mount.test_mount_bosses import plain_ring, ring
from tests.support import solved, starter_keys

ULTIMATE = Cases(["test"], 1.0, is_limit=False)


def test_the_starters_cups_are_short_and_equal_and_every_tube_crosses_its_plate():
    cups = solved("dynafocal-mount").analysis.sized.cups
    assert len({(each.rim, each.thickness) for each in cups}) == 1
    assert max(cups[0].lengths) <= 1.125 * 25.4
    for each in cups:
        x, y, z = np.moveaxis(each.landing.footprints, 2, 0)
        front, rear = each.rim.edges(np.arctan2(y, x))
        assert (z.min(axis=1) < 0).all()
        assert (z.max(axis=1) > 0).all()
        assert ((z + 2 < front) & (2 - z < rear)).all()


def test_the_frame_carries_the_moments_of_the_offsets():
    mount = plain_ring().analysis.sized
    frame = mount.frame.sized.frame
    for number, each in enumerate(mount.cups):
        force, shift = mount.suspension.forces[:, number], mount.suspension.shifts[:, number]
        tubes, ends = np.nonzero(frame.layout.frame.members == frame.layout.numbers[each.node.name])
        loads, arms = frame.on_nodes[:, tubes, ends], frame.layout.frame.ends[tubes, ends] - each.node.point
        assert np.linalg.norm(arms, axis=1).max() > 10
        assert loads[..., :3].sum(axis=1) == pytest.approx(-force, abs=1e-6)
        turning = (loads[..., 3:] + np.cross(arms, loads[..., :3])).sum(axis=1)
        assert turning == pytest.approx(-np.cross(shift, force), abs=1e-3)
        assert each.landing.moments.sum(axis=0) == pytest.approx(turning @ each.axes.T, abs=1e-3)


def test_solid_fe_gets_the_same_tubes_in_equilibrium_with_the_rubber():
    result = plain_ring()
    for each, joint in zip(
        result.analysis.sized.cups, declare_bosses(result.analysis.sized, result.checks).joints, strict=False
    ):
        force, moment = joint.body.unbalanced
        # The rubber's force acts at the node, or as far from it as the spacer can travel.
        assert np.linalg.norm(moment) <= 1 + 20 * np.linalg.norm(force) * ("full travel" in joint.case)
        assert force @ moment == pytest.approx(0, abs=10)
        origins = sorted(stub.origin for stub in joint.body.stubs[1:])
        assert np.array(origins) == pytest.approx(
            np.array(sorted(each.landing.origins.round(6).tolist())), abs=1e-5
        )


def test_a_tube_with_a_node_on_it_stays_straight():
    keys = ring(nodes={"M": [-119, -275, 175]})
    keys["tubes"] += [{"name": "stay", "from": "M", "to": "TR", "size": [16, 1.5]}]
    result = solve(keys)
    assert all(each.passed for each in result.analysis.verifications)
    layout = result.analysis.sized.frame.sized.frame.layout
    first, second = layout.frame.axes[np.array(layout.wholes) == "A-TL", 0]
    assert first == pytest.approx(second)
    assert ("B-TR", "B") in layout.offsets


def test_the_ring_carries_the_rubber_to_the_rim():
    """Across any diameter, the tubes' pull at the rim and the rubber's further in leave F (R - r) / pi."""
    tubes = [tube((12, 1), turn, 90, 0) for turn in range(0, 360, 30)]
    for each in tubes:
        each.loads[0] = *(pull := np.array([0, 0, 1000])), *np.cross(28 * each.direction, pull)
    moments = cup(tubes, 50, 20, 5, 2, (12, 12)).loaded.section_forces[:, 0, 3]
    pressed_at = 2 / 3 * (25**3 - 10**3) / (25**2 - 10**2)
    assert abs(moments.mean()) == pytest.approx(12000 * (28 - pressed_at) / math.tau, rel=0.05)


def test_the_wall_under_a_bent_tube_by_hand():
    """A tube of 16 and its weld cover 19 mm. The rim's own stress adds a little."""
    fitting = cup([tube((16, 1), 0, 90, 0, (0, 50, 0))], 50, 20, 8, 2, (14, 14))
    modulus = 2**2 / 4 * (2 * 19 + 4 * 19) + 2 * 19 * 9.5**2 / 28
    stress = fitting.loaded.wall(ULTIMATE, METAL)[1].applied.values.item()
    assert 1.001 < stress / (50e3 / modulus) < 1.1


def test_a_scarf_fails_where_the_rim_ends_too_soon():
    sound = cup([tube((22, 2), 0, 164, 15000, (0, -80, 0), (43, -21))], 76, 32, 8, 3.2, (30, 25), (70, 40))
    assert usages(sound)["scarf of at 0, ultimate"] < 1
    assert usages(replace(sound, lengths=(30, 2), wall=1.5, weld=4))["scarf of at 0, ultimate"] > 1


def test_a_bushs_own_stress_weakens_its_wall():
    near, far = (bush([tube((16, 2), 0, 90, 4000)], 20, "M10", each, each + 30) for each in (30, 60))
    assert usages(far)["wall under the tubes"] > 1.2 * usages(near)["wall under the tubes"]


def test_the_rim_by_hand_is_its_solid():
    rim = Rim(80, 2, (10, 20), (Tongue(0, -60, 20), Tongue(180, 30, 20)))
    solid, (volume, centre) = cup_rim(rim.bore, rim.wall, rim.lengths, rim.tongues), rim.lump
    assert volume == pytest.approx(2 * (math.pi * 82 * 30 + 15 * (40 + 20)), rel=2e-3)
    assert solid.Volume() == pytest.approx(volume, rel=1e-3)
    assert solid.Center().toTuple() == pytest.approx(tuple(centre), abs=0.05)
    with pytest.raises(DesignError, match="no tongue"):
        cup_rim(80, 2, (10, 20), [(0, -15, 20)])


def test_a_spacer_meets_its_hole_as_a_stop_across_the_axis():
    """Four springs of 100 N/mm in a square. Sideways 2 mm are free; then each stop adds 1000 N/mm."""
    square = np.array([[0, y, z] for y in (-50, 50) for z in (-50, 50)], float)
    body = SprungBody(square, np.tile(100 * np.eye(3), (4, 1, 1)))
    wrench, bores = np.array([4000, 0, 5200, 0, 0, 0.0]), np.tile([2.0, 0, 0], (4, 1))
    _, travel = body.on_stops(wrench, np.full(4, 20.0), 1000, bores)
    assert travel == pytest.approx(np.tile([10, 0, 3], (4, 1)))


def test_the_starter_is_checked_on_its_spacers_and_says_that_its_lugs_must_fit():
    result = solved("dynafocal-mount")
    mount = result.analysis.sized
    stopped = np.array([case.displaced and case.level == "limit" for case in mount.loads.cases])
    across = np.linalg.norm(np.cross(mount.suspension.travel[stopped, 0], mount.cups[0].axes[2]), axis=1)
    assert 1 < across.max() / (0.25 * 25.4) < 1.1
    assert "pad.rim_lengths" in open_keys(result)


def test_a_narrow_spacer_breaks_the_starters_bolt_and_an_assumed_one_is_an_open_point():
    pad = {"hole": 1.25, "seat": "auto", "spacer_diameter": "auto"}
    result = solve(merged(starter_keys("dynafocal-mount"), {"pad": pad}))
    bolt = check_of(result, "cup upper-left", "bolt, ultimate")
    case, axis = result.analysis.values["cases"][bolt.case], np.array([-0.866, 0.379, -0.326]) / 0.99994
    force, travel = (np.array(case[key]["upper-left"]) for key in ("isolators", "travel"))
    across = np.linalg.norm(np.cross(force, axis))
    on_the_hole = across - 1800 * 4.4482 / 25.4 * np.linalg.norm(np.cross(travel, axis))
    # The hole's force acts at the plate, and the rubbers' in the middle of the far one.
    plate, thickness = 25.4 + abs(travel @ axis), result.analysis.values["pads"]["upper-left"]["thickness"]
    moment = on_the_hole * plate + (across - on_the_hole) * (plate + thickness / 2 + 2 * 25.4) / 2
    tension = next(step.value for step in bolt.steps if step.symbol == "F_b")
    assert tension == pytest.approx(abs(force @ axis) + moment / (1.25 * 25.4 * 2 / 9), rel=1e-3)
    assert not bolt.passed
    assert any("Its spacer pries it" in warning for warning in result.warnings)
    assert {"pad.seat", "pad.spacer_diameter"} <= open_keys(result) - open_keys(solved("dynafocal-mount"))


@pytest.mark.parametrize("stop", [9.5, 75])
def test_a_stop_that_is_never_reached_does_not_excuse_travel(stop):
    """The spacer would hold it to 6.4 mm and a little, but its gap is not known well."""
    keys = as_sized(solved("dynafocal-mount").design, solved("dynafocal-mount").analysis)
    limited = (
        each.model_copy(update={"stop": stop, "max_travel": (8.4, 8.4, 50)}) for each in keys.isolators
    )
    result = sparsmith.solve(keys.model_copy(update={"isolators": tuple(limited)}))
    assert ("isolator", "travel across the axis") in failing(result)


def test_a_metal_that_hardens_much_gets_a_fifth_more_than_its_yield_strength():
    fitting = cup([tube((16, 1), 0, 90, 0, (0, 50, 0))], 50, 20, 8, 2, (14, 14))
    mild = find_metal("S235JRH", {})
    assert fitting.loaded.wall(ULTIMATE, mild)[1].allowable.value == pytest.approx(1.2 * mild.weld_yield)


def starter_as_sized(pad=None, **isolator):
    """With other keys at its cups, and at its first isolator."""
    result = solved("dynafocal-mount")
    design = as_sized(result.design, result.analysis)
    first, *others = design.isolators
    pads = {name: each.model_copy(update=pad or {}) for name, each in design.pads.items()}
    changes = {"isolators": (first.model_copy(update=isolator), *others), "pads": pads}
    return sparsmith.solve(design.model_copy(update=changes))


def test_an_elastic_centre_beside_the_axis_pries_the_bolt():
    """The offset is 20 mm, square to the axis."""
    centre = 25.4 * np.array([-12, -5.57, 4.79]) + 20 * np.array([0, 0.652, 0.758])
    bolt = check_of(starter_as_sized(position=tuple(centre)), "cup upper-left", "bolt, ultimate")
    steps = {step.symbol: step.value for step in bolt.steps}
    travelled = (steps["V_s"] + steps["V_r"] / 2) * steps["u"]
    assert steps["M_u"] == pytest.approx(20 * steps["N"] + travelled, rel=2e-3)
    assert not bolt.passed


def test_a_lug_that_only_its_tilt_brings_to_the_plate_fails():
    result = starter_as_sized({"seat": 22})
    check = min(
        (each for each in result.checks if each.mode == "room for the rubber"), key=lambda each: each.margin
    )
    steps = {step.symbol: step.value for step in check.steps}
    assert result.analysis.sized.cups[0].thickness / 2 + steps["u"] < 22 < check.applied.value


def test_the_engines_rotation_follows_from_the_travel_of_its_isolators():
    suspension, turn = plain_ring().analysis.sized.suspension, np.array([0.02, -0.05, 0.1])
    shifts = np.array([3, 1, -2]) + np.cross(turn, suspension.body.offsets)
    assert replace(suspension, shifts=shifts[None]).turns[0] == pytest.approx(turn)


def test_a_lug_that_would_reach_the_plate_fails():
    result = starter_as_sized({"seat": 12})
    assert ("cup", "room for the rubber") in failing(result)
    assert any("Give its real seat" in warning for warning in result.warnings)
