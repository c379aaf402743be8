import math
import pickle

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sparsmith_parts.engine_mount.sizing.geometry import Plate, cone_axis, unit
from tests.parts.engine_mount.mounts import check_of, failing, open_keys, solve, starter, tractor
from tests.support import solved, unless_refused

LIGHT = {"stem": 5, "thickness": 1, "weld": 0.5, "bolt": "M3", "grade": "4.6"}
STRONG = {
    "bore": 12,
    "ball_width": 16,
    "head_diameter": 32,
    "head_width": 12,
    "thread": 14,
    "pitch": 1.5,
    "length": 54,
    "thread_length": 34,
    "dynamic_rating": 30000,
    "static_rating": 60000,
    "shank_yield": 900,
    "shank_strength": 1100,
    "mass": 0.11,
}


def reaction(result, node, case):
    """On the frame, and the factor that takes it to ultimate load with the fitting factor."""
    values = result.analysis.values["cases"][case]
    return np.array(values["reactions"][node][:3]), 1.15 * (1.5 if values["level"] == "limit" else 1)


def attachment_at(result, node):
    return next(each for each in result.analysis.sized.attachments if each.node.name == node)


def test_the_starter_passes_without_a_warning():
    result = solved("engine-mount")
    assert result.passed
    assert not result.warnings
    assert not result.analysis.annexes["fixture"].warnings
    assert pickle.loads(pickle.dumps(result.design)) == result.design


def test_the_side_load_bends_the_shank():
    result = solve(starter(attachment={"rod_end": "SA 8 C"}, test_fixture=None))
    check = check_of(result, "rod end H2", "shank, ultimate")
    force, factor = reaction(result, "H2", check.case)
    axis = unit(unit([225.5, -345, 284]) + unit([440, -30, 90]))
    along, side = factor * abs(force @ axis), factor * np.linalg.norm(np.cross(force, axis))
    # M8: 36.6 mm² and 26.54 mm³. The insert lies 27 mm from the ball, and half a turn more.
    stress = math.hypot(along / 36.6 + side * 27.625 / 26.54, math.sqrt(3) * side / 36.6)
    assert check.applied.value == pytest.approx(stress, rel=1e-3)
    assert not result.passed
    assert any("rod end H2" in warning for warning in result.warnings)


def test_one_ear_takes_all_load_along_the_pin():
    result = solved("engine-mount")
    check, attachment = check_of(result, "bracket H5", "root, yield"), attachment_at(result, "H5")
    force, _ = reaction(result, "H5", check.case)
    pin = unit(np.cross([-1, 0, 0], attachment.insert.axes[2]))
    side, ear = abs(force @ pin), attachment.bracket.ear
    along = math.sqrt(force @ force - force[0] ** 2 - side**2) / 2
    # SA 20 C: the ball's face is 24.19 mm across, and the ears are 16.2 mm apart.
    pull, width = abs(force[0]) / 2 + side * 12.09 / 16.2, ear.root - ear.weld
    direct = pull + 6 * along * ear.height / width + 6 * side * (ear.height - ear.weld) / ear.thickness
    stress = math.hypot(direct, math.sqrt(3 * (along**2 + side**2))) / (width * ear.thickness)
    assert check.applied.value == pytest.approx(1.15 * stress, rel=1e-4)


def test_an_ears_bearing_strength_is_that_of_its_edge_distance():
    check = check_of(solved("engine-mount"), "bracket H5", "bearing")
    # The nose's radius is one diameter. The shear-bearing curve gives 0.84 there, not the 1.5 of a wide edge.
    assert check.allowable.value == pytest.approx(0.84 * 620, rel=5e-3)


def test_the_pad_carries_the_moment_of_the_isolator():
    result = solve(tractor(pad={"stem": 12}))
    check, pad = check_of(result, "pad FL", "stem, ultimate"), result.analysis.sized.pads[0]
    case = result.analysis.values["cases"][check.case]
    force = np.array(case["isolators"]["FL"]) * (1.5 if case["level"] == "limit" else 1)
    # A few millimetres of travel lengthen the lever too.
    assert check.case.endswith("at full travel")
    lever = force / [300, 300, 600] + [0, 0, 40 - math.sqrt(pad.ball**2 - 12**2) / 2]
    (*across, pull), (*bending, _) = 1.15 * np.abs(force), 1.15 * np.cross(lever, force)
    shear, moment = math.hypot(*across), math.hypot(*bending)
    stress = math.hypot(pull / 113.1 + moment / (12**3 / 6), math.sqrt(3) * shear / 113.1)
    assert check.applied.value == pytest.approx(stress, rel=1e-3)


def test_every_check_of_a_fitting_can_fail():
    thin = {"rod_end": "SA 6 C", "insert_diameter": 8, "insert_weld": 0.5, "plate_thickness": 1}
    thin |= {"ear_thickness": 1, "ear_weld": 0.5, "base_thickness": 1, "bolt": "M3"}
    result = solve(tractor(pad=LIGHT, attachment=thin, engine={"mass": 1500}))
    fittings = {
        (check.item.split()[0], check.mode)
        for check in result.checks
        if check.item.split()[0] in ("pad", "rod", "insert", "bracket", "pin") and check.case != "assembly"
    }
    assert len(fittings) > 30
    assert fittings <= failing(result)


def test_the_lightest_rod_end_is_chosen():
    result = solved("engine-mount")
    lighter = {"SA 15 C": "SA 12 C", "SA 17 C": "SA 15 C", "SA 20 C": "SA 17 C"}
    given_ends = {
        node: {"rod_end": lighter[each["rod_end"]]}
        for node, each in result.analysis.values["attachments"].items()
    }
    weaker = solve(starter(attachments=given_ends, test_fixture=None))
    assert {f"rod end {node}" for node in given_ends} <= {
        check.item for check in weaker.checks if not check.passed
    }


def test_a_stronger_rod_end_of_the_design_saves_mass():
    result = solve(starter(rod_ends={"Alloy 12": STRONG}, test_fixture=None))
    assert result.passed
    assert {each["rod_end"] for each in result.analysis.values["attachments"].values()} == {"Alloy 12"}
    assert result.analysis.mass < solved("engine-mount").analysis.mass - 1


def test_no_stock_gives_a_failing_design_and_says_why():
    result = solve(tractor(engine={"mass": 1e5}, test_fixture={"arm": 600}))
    assert not result.passed
    assert result.analysis.sizes["rod end BL"] == "SA 30 C"
    assert any("suffices" in warning for warning in result.warnings)
    assert any("suffices" in warning for warning in result.analysis.annexes["fixture"].warnings)


def test_a_support_without_a_fitting_is_declared():
    result = solve(tractor(supports={"TL": "fixed"}, attachments={"TR": {"hardware": False}}))
    assert list(result.analysis.values["attachments"]) == ["BL", "BR"]
    assert "attachments.TL.hardware" in open_keys(result)
    assert "attachments.TR.hardware" not in open_keys(result)


def test_an_isolator_on_its_node_leaves_no_room_for_the_pad():
    keys = tractor()
    keys["isolators"][0]["position"] = keys["nodes"]["FL"]
    result = solve(keys)
    assert failing(result) == {("pad", "room under the isolator")}
    assert any("Move the node away" in warning for warning in result.warnings)


def test_a_pad_is_raised_until_its_nuts_clear_the_tubes():
    assert solve(tractor(pad={"bolts": 5}, engine={"mass": 15})).passed
    low = solve(tractor(pads={"FL": {"bolts": 5, "height": 20}}, engine={"mass": 15}))
    assert failing(low) == {("pad", "room for the nuts")}


def test_bolt_holes_in_welded_plates_bear_with_the_strength_beside_a_weld():
    soft = {"4130-N": {"weld_strength": 300}}
    one, other = solve(tractor()), solve(tractor(materials=soft))
    for item, mode in (("pad FL", "bearing"), ("bracket BL", "bolt bearing")):
        ratio = check_of(other, item, mode).allowable.value / check_of(one, item, mode).allowable.value
        assert ratio == pytest.approx(300 / 551, rel=0.02)


def test_welds_that_are_heat_treated_afterwards_keep_85_per_cent():
    result = solve(tractor(material="4130-180", heat_treated_after_welding=True))
    for item, mode in (("FL-BL", "combined stress"), ("pad FL", "weld, ultimate")):
        assert check_of(result, item, mode).allowable.value == pytest.approx(0.85 * 1241, rel=1e-3)
    assert result.analysis.sized.metal.name == "4340-180"
    # No steel of the catalogue hardens through in a plate of 30 mm.
    thick = solve(tractor(material="4130-180", heat_treated_after_welding=True, pad={"thickness": 30}))
    assert check_of(thick, "pad FL", "weld, ultimate").allowable.value < 700


@pytest.mark.parametrize(("end", "steel"), [("SA 12 C", "4130"), ("SA 20 C", "4140"), ("SA 30 C", "4340")])
def test_a_thick_pin_is_of_a_steel_that_hardens_through(end, steel):
    result = solve(tractor(attachment={"rod_end": end}))
    assert f"{steel}-125" in check_of(result, "pin BL", "pin shear").allowable.title


def fixed(keys, result):
    """The keys with every size that `result` chose."""
    values = result.to_dict()["values"]
    tubes = [
        tube | {"size": [values["tubes"][tube["name"]][key] for key in ("od", "wall")]}
        for tube in keys["tubes"]
    ]
    fixture = keys["test_fixture"] | result.analysis.annexes["fixture"].analysis.values["sizes"]
    return keys | {
        "tubes": tubes,
        "pads": values["pads"],
        "attachments": values["attachments"],
        "test_fixture": fixture,
    }


def margins(result):
    checks = (*result.checks, *result.analysis.annexes["fixture"].checks)
    return {(check.item, check.mode): check.margin for check in checks}


def test_the_starter_with_its_sizes_given_has_the_same_margins():
    result = solved("engine-mount")
    assert margins(solve(fixed(starter(), result))) == pytest.approx(margins(result))


@settings(max_examples=6)
@given(st.floats(15, 60), st.floats(-60, 60), st.floats(1.05, 3), st.integers(2, 5))
def test_a_sized_mount_passes_again_and_more_load_never_helps(mass, offset, more, bolts):
    keys = tractor(
        engine={"mass": mass, "cg": [-375, offset, 140]}, pad={"bolts": bolts}, test_fixture={"arm": 600}
    )
    result = solve(keys)
    keys = fixed(keys, result)
    again = solve(keys)
    assert result.passed
    assert again.passed
    keys["engine"] |= {"mass": mass * more, "torque_factor": 2 * more}
    before, after = ({(c.item, c.mode): c.margin for c in each.checks} for each in (again, solve(keys)))
    assert all(after[key] <= margin + 1e-9 for key, margin in before.items() if key in after)


@settings(max_examples=12)
@given(st.integers(0, 10**6))
def test_a_random_mount_ends_in_a_result_or_a_clear_error(seed):
    random = np.random.default_rng(seed)
    scale, scatter = random.choice([0.02, 1, 1, 1, 30]), random.choice([0, 30, 200])
    keys = tractor(
        test_fixture={"arm": random.uniform(100, 1500)}, engine={"mass": 10 ** random.uniform(-4, 6)}
    )

    def shaken(point):
        return (scale * (point + random.normal(size=3) * scatter)).tolist()

    keys["nodes"] = {node: shaken(point) for node, point in keys["nodes"].items()}
    keys["engine"] |= {"cg": shaken(keys["engine"]["cg"]), "torque_axis": random.normal(size=3).tolist()}
    for isolator in keys["isolators"]:
        isolator |= {
            "position": shaken(isolator["position"]),
            "stiffness": (10 ** random.uniform(0, 5, 3)).tolist(),
        }
    with unless_refused():
        result = solve(keys)
    assert all(
        each.passed for part in (result, *result.analysis.annexes.values()) for each in part.verifications
    )
    assert "NaN" not in result.to_json()


def test_plates_and_cones_by_hand():
    stadium = Plate(((-20, 0, 10), (0, 0, 5), (20, 0, 10)), ((20, 0, 10),), 2)
    assert stadium.volume == pytest.approx(2 * (800 + 75 * math.pi), rel=1e-4)
    assert stadium.centroid[0] == pytest.approx(-500 * math.pi / (800 + 75 * math.pi), rel=1e-3)
    assert cone_axis(np.eye(3)) == pytest.approx(unit([1, 1, 1]))
    assert cone_axis(unit([[1, 0, 1], [-1, 0, 1], [0, 0.2, 1]])) == pytest.approx([0, 0, 1])


def test_a_higher_safety_factor_does_not_raise_the_side_load_allowed():
    result = solve(tractor(safety_factor=3, attachment={"rod_end": "SA 12 C"}))
    assert check_of(result, "rod end BL", "side load").allowable.value == pytest.approx(1.5 * 0.1 * 24500)


@pytest.mark.parametrize(("half", "fails"), [(20, True), (60, False)])
def test_brackets_that_run_into_each_other_fail(half, fails):
    result = solve(tractor(nodes={"BL": [0, -half, -300], "BR": [0, half, -300]}))
    assert failing(result) == ({("bracket", "room beside bracket BR")} if fails else set())
