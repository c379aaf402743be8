"""Bushings, cups, the firewall, electric motors and the makers' limits."""

import math
import tomllib
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import sparsmith
from sparsmith import DesignError
from sparsmith_parts.engine_mount.sizing.bosses import Landing
from sparsmith_parts.engine_mount.sizing.cups import PLATE_BENDING
from sparsmith_parts.engine_mount.sizing.nodes import Node, TubeEnd
from tests.parts.engine_mount.mounts import check_of, failing, merged, open_keys, solve, tractor
from tests.support import design_from, inch_twin, solved

DESIGNS = Path(__file__).parent / "designs"


def keys_of(name):
    return tomllib.loads((DESIGNS / f"{name}.toml").read_text(encoding="utf-8"))


def ring(**changes):
    """The ring mount with given tubes, which is quick."""
    keys = keys_of("ring-mount")
    keys["tubes"] = [tube | {"size": [16, 1.5]} for tube in keys["tubes"]]
    return merged(keys, {"misfit": 0} | changes)


@cache
def plain_ring():
    return solve(ring())


@pytest.mark.parametrize("name", ["ring-mount", "electric-pylon", "two-stroke-bed"])
def test_unlike_mounts_pass_and_stand_on_their_firewall(name):
    result = solve(merged(keys_of(name), {"test_fixture": None}))
    mount, firewall = result.analysis.sized, result.design.firewall
    normal = np.array(firewall.normal) / np.linalg.norm(firewall.normal)
    assert result.passed
    assert len([*mount.bushings, *mount.attachments]) == 4
    for each in (*mount.bushings, *mount.attachments):
        assert each.axes[2] == pytest.approx(normal)
        assert (each.seat - firewall.point) @ normal == pytest.approx(0, abs=1e-6)
    assert ("engine.torque_factor" in open_keys(result)) == (name == "electric-pylon")


def test_the_starter_has_equal_bushings_and_few_parts():
    result = solved("dynafocal-mount")
    assert len({tuple(each.keys.values()) for each in result.analysis.sized.bushings}) == 1
    assert len(result.model.parts) <= 25


def test_the_tubes_carry_the_moment_of_the_offset():
    for bushing in plain_ring().analysis.sized.bushings:
        on_bush = sum(tube.loads for tube in bushing.node.tubes)
        # The firewall lies 18 mm behind the node, and holds the bush without a moment.
        assert on_bush[:, 3:] == pytest.approx(np.cross([18, 0, 0], on_bush[:, :3]), abs=1e-3)
        assert np.abs(on_bush[:, 3:]).max() > 1e4


def test_the_bolt_takes_pull_prying_and_shear():
    result = solve(ring(attachment={"bolt": "M8", "bush_diameter": 20, "washer_diameter": 32}))
    check = check_of(result, "bushing TL", "bolt, ultimate")
    case = result.analysis.values["cases"][check.case]
    x, y, z = case["reactions"]["TL"][:3]
    shear, heel = math.hypot(y, z), 10 + 2 / 3 * 6
    stress = math.hypot(max(x, 0) + shear * 18 / heel, math.sqrt(3) * shear) / 36.6
    sway = check_of(result, "Frame", "sway").applied.value
    assert sway > 0.02
    factor = 1.15 * (1.5 if case["level"] == "limit" else 1) / (1 - sway)
    assert check.applied.value == pytest.approx(factor * stress, rel=1e-3)


def test_weak_or_short_bushings_and_cups_fail():
    keys = ring(
        engine={"mass": 900},
        attachment={
            "bolt": "M4",
            "washer_thickness": 0.6,
            "washer_weld": 0.6,
            "bush_length": 12,
            "bush_diameter": 16,
        },
        pad={"bolt": "M4", "thickness": 1, "rim_wall": 0.5, "weld": 0.5, "rim_lengths": [5, 5]},
        nodes={"TL": [-4, -380, 230], "TR": [-18, 260, 160]},
    )
    of_bushings = "bolt", "washer", "weld"
    of_cups = "bolt", "plate", "ring", "wall under the tubes", "weld"
    assert failing(solve(keys)) >= {
        *(("bushing", f"{name}, ultimate") for name in of_bushings),
        *(("cup", f"{name}, ultimate") for name in of_cups),
        ("bushing", "room for the tubes"),
        ("bushing", "room before the firewall"),
        ("cup", "room for the tubes"),
    }


def test_a_tube_through_a_cup_fails():
    keys = ring(nodes={"M": [-220, -150, 300]})
    keys["tubes"] += [
        {"name": f"M-{to}", "from": "M", "to": to, "size": [16, 1.5]} for to in ("C", "B", "TL")
    ]
    assert ("cup", "clear of M-C") in failing(solve(keys))


def test_a_bracket_too_near_the_firewall_fails():
    result = solve(tractor(firewall={"point": [8, 0, 0], "normal": [-1, 0, 0]}))
    assert ("bracket", "room before the firewall") in failing(result)


@pytest.mark.parametrize(("ratio", "factor"), [(1.5, 0.976), (2, 1.440), (3, 1.880), (5, 2.19)])
def test_the_plate_agrees_with_timoshenko(ratio, factor):
    """Theory of Plates and Shells, table 3, recalled: k q a² / t² in an annulus supported at its rim."""
    force = math.pi * (ratio**2 - 1)
    stress = PLATE_BENDING(F_e=force, a=ratio, b=1, c=ratio, t=1, nu=0.3)
    assert stress / ratio**2 == pytest.approx(factor, rel=0.01)


@settings(max_examples=25, deadline=None, derandomize=True)
@given(angle=st.floats(10, 170), turn=st.floats(0, 6.28), share=st.floats(0.2, 1), height=st.floats(-50, 50))
def test_a_footprint_lies_on_both_cylinders(angle, turn, share, height):
    lean = math.radians(angle)
    direction = np.array([math.sin(lean) * math.cos(turn), math.sin(lean) * math.sin(turn), math.cos(lean)])
    offset = height * (np.array([0, 0, 1]) - direction[2] * direction)
    tube = TubeEnd("tube", direction, 40 * share, 38 * share, np.zeros((1, 6)), offset)
    (points,) = Landing(Node("N", np.zeros(3), [tube]), np.eye(3), 40).footprints
    assert np.hypot(points[:, 0], points[:, 1]) == pytest.approx(20, abs=1e-4)
    assert np.linalg.norm(np.cross(points - offset, direction), axis=1) == pytest.approx(20 * share)


def test_limits_hold_along_the_isolators_own_axes():
    keys = ring()
    keys["isolators"][0] |= {"max_force": [1e5, 1e5, 500], "max_travel": [0.1, 50, 50]}
    result = solve(keys)
    modes = ("force along z", "travel along x", "travel across the axis")
    assert failing(result) == {("isolator", mode) for mode in modes}
    # Its z is the aircraft's x.
    most = max(
        abs(case["isolators"]["top-left"][0]) * (1.5 if case["level"] == "limit" else 1)
        for case in result.analysis.values["cases"].values()
    )
    check = check_of(result, "isolator top-left", "force along z")
    assert (check.applied.value, check.allowable.value) == pytest.approx((1.15 * most, 1.5 * 500))


def test_a_round_isolators_rating_holds_for_the_resultant_across_its_axis():
    cases = plain_ring().analysis.values["cases"].values()
    forces = np.array([each["isolators"]["top-left"] for each in cases])
    forces *= [[1.15 * (1.5 if each["level"] == "limit" else 1)] for each in cases]
    rating = 1.001 * np.abs(forces[:, 1:]).max()
    keys = ring()
    keys["isolators"][0] |= {"max_force": [rating, rating, 1e5], "max_force_level": "ultimate"}
    result = solve(keys)
    assert failing(result) == {("isolator", "force across the axis")}
    check = check_of(result, "isolator top-left", "force across the axis")
    assert check.applied.value == pytest.approx(np.hypot(*forces.T[1:]).max())


def test_a_motor_takes_the_smoothest_engines_factor():
    result = solve(ring(engine={"type": "electric", "cylinders": None}))
    mean = 73.5e6 / (5800 * math.pi / 30) * 2.43
    assert result.analysis.values["limit_torques"]["takeoff"] == pytest.approx(1.33 * mean)


def test_the_chosen_sizes_can_be_given_back():
    values = plain_ring().to_dict()["values"]
    again = solve(ring(pads=values["pads"], attachments=values["attachments"]))
    assert again.passed
    assert again.analysis.mass == pytest.approx(plain_ring().analysis.mass)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"engine": {"cylinders": None}}, "engine.cylinders"),
        ({"engine": {"type": "electric"}}, "has none"),
        ({"pad": {"hole": None}}, "pad.hole"),
        ({"pad": {"hole": 48}}, "no plate to bear on"),
        ({"pad": {"bolt": "M20"}}, "no wall on a spacer"),
        ({"pad": {"tongue": [40, 60]}}, "wider than the rubber"),
        ({"pad": {"stem": 20}}, "applies only to a post"),
        ({"pad": None}, r"isolators\[1\].position"),
        ({"attachment": {"rod_end": "SA 8 C"}}, "applies only to a rod-end"),
        ({"attachment": {"standoff": 20}}, "attachment.standoff"),
        ({"attachment": {"bush_diameter": 12}}, "narrower than a tube"),
        ({"attachment": {"washer_diameter": 14}}, "no wider than the bush"),
        ({"firewall": {"normal": [1, 0, 0]}}, "behind the firewall"),
        ({"nodes": {"TL": [-18, -180, 130]}}, "from the axis of the cup"),
    ],
)
def test_bad_input_is_refused(changes, words):
    with pytest.raises(DesignError, match=words):
        solve(ring(**changes))


def test_a_bad_limit_names_its_place():
    keys = ring()
    keys["isolators"][0]["max_force"] = [1, -1, 1]
    with pytest.raises(DesignError, match=r"isolators\[1\].max_force\[2\]"):
        design_from(keys)


def test_tubes_are_chosen_narrow_enough_for_a_pad_to_clear_its_isolator():
    """In inch stock the lightest tubes need a ball that lifts the front pad too high."""
    design = inch_twin("engine-mount")
    bare = design.attachment.model_copy(update={"hardware": False})
    assert sparsmith.solve(design.model_copy(update={"test_fixture": None, "attachment": bare})).passed
