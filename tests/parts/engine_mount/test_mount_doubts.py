"""Misfit, isolators on their stops, and open points."""

import numpy as np
import pytest

from sparsmith.solvers.springs import SprungBody
from sparsmith_parts.engine_mount.sizing.jig import installation
from tests.parts.engine_mount.mounts import check_of, failing, open_keys, solve, tractor
from tests.support import solved

ROTOR = {"inertia": "0.1 kg m^2", "blades": 3}
THRUST = {"takeoff": {"thrust": 900}, "continuous": {"thrust": 800}, "thrust_point": [-700, 0, 140]}
RATES = {"yaw_rate": "3 rad/s", "pitch_rate": "2 rad/s"}
REAR = {"rules": "UL2", "engine": {"behind_cabin": True}}


def sprung(stiffness, **keys):
    return [each | {"stiffness": [stiffness] * 3} | keys for each in tractor()["isolators"]]


@pytest.mark.parametrize(
    ("key", "unsettled", "settled"),
    [
        ("engine.rotor", {"rules": "FAR23"}, {"engine": {"rotor": ROTOR}}),
        ("engine.continuous.thrust", {"rules": "FAR23"}, {"engine": THRUST}),
        (
            "engine.rotor.yaw_rate",
            {"rules": "FAR23-aerobatic", "engine": {"rotor": ROTOR}},
            {"engine": {"rotor": ROTOR | RATES}},
        ),
        ("rule_data.UL2.rear_emergency", REAR, {"rule_data": {"UL2": {"rear_emergency": [4.5, 9, 3, 4.5]}}}),
        ("engine.behind_cabin", {}, {"engine": {"behind_cabin": False, "reduction": 1}}),
        ("engine.reduction", {}, {"engine": {"reduction": 1}}),
        ("wing", {}, {"envelope": [{"name": "A", "load_factor": 4}]}),
        ("isolators[1].stop", {"isolators": sprung(40)}, {"isolators": sprung(40, stop=12)}),
    ],
)
def test_an_open_point_is_settled_by_its_key(key, unsettled, settled):
    assert key in open_keys(solve(tractor(**unsettled)))
    assert key not in open_keys(solve(tractor(**unsettled | settled)))


def test_a_tube_between_two_supports_locks_in_its_axial_stiffness():
    keys = tractor(misfit=0.5)
    keys["nodes"] |= {"X": [0, 250, -500], "Y": [0, -250, -500]}
    keys["supports"] |= {"X": "pinned", "Y": "pinned"}
    keys["attachments"] = {"X": {"hardware": False}, "Y": {"hardware": False}}
    keys["tubes"].append({"name": "tie", "from": "X", "to": "Y", "size": [20, 1.5], "joints": "pinned"})
    result = solve(keys)
    modulus = result.analysis.sized.metal.modulus
    assert result.analysis.values["locked_in"]["X"] == pytest.approx(modulus * 87.18 * 0.5 / 500, rel=1e-3)


def test_a_misfit_fails_sizes_that_pass_without_it():
    assert solve(tractor(misfit=0)).passed
    result = solve(tractor(misfit=5))
    assert any(mode.endswith("with misfit") for _, mode in failing(result))
    assert any("lower misfit" in warning for warning in result.warnings)


def test_the_starter_is_sized_for_its_misfit_and_says_how_to_shim():
    result = solved("engine-mount")
    assert result.passed
    # Six rod ends were found to lock in 2 to 5 kN at 0.5 mm.
    assert all(200 < force < 600 for force in result.analysis.values["locked_in"].values())
    assert "no gap exceeds 0.05 mm" in installation(result.design, result.analysis.sized)[0]


def test_springs_on_their_stops_by_hand():
    corners = np.array([[100.0, 100, 0], [100, -100, 0], [-100, 100, 0], [-100, -100, 0]])
    body = SprungBody(corners, np.tile(50 * np.eye(3), (4, 1, 1)))
    forces, travel = body.on_stops(np.array([0, 0, 10000.0, 0, 0, 0]), np.array([10, 99, 99, 10]), 1000)
    # 200 u + 2000 (u - 10) = 10000.
    assert travel[:, 2] == pytest.approx(150 / 11)
    assert forces[:, 2] == pytest.approx([4318.18, 681.82, 681.82, 4318.18], abs=0.01)


def test_a_case_that_moves_the_isolators_far_is_repeated_on_their_stops():
    result = solved("engine-mount")
    cases = result.analysis.values["cases"]
    linear, stopped = (cases[f"emergency forward, 15 g{how}"] for how in ("", ", at full travel"))
    assert np.linalg.norm(linear["travel"]["front"]) > 60
    assert 20 < np.linalg.norm(stopped["travel"]["front"]) < 21
    assert np.sum(list(stopped["isolators"].values()), axis=0) == pytest.approx([-14114.6, 0, 0], abs=0.1)
    assert check_of(result, "pad front", "stem, ultimate").case.endswith("at full travel")


def test_stops_are_solved_at_ultimate_load_by_itself():
    """Past a stop, an isolator takes more than its share of any further load."""
    cases = solved("dynafocal-mount").analysis.values["cases"]
    limit, ultimate = (
        cases[f"gyroscopic, yaw left, pitch up{how}, at full travel"] for how in ("", ", ultimate")
    )
    assert ultimate["level"] == "ultimate"
    assert ultimate["engine_load"] == pytest.approx(1.5 * np.array(limit["engine_load"]))
    forces = (np.array(list(each["isolators"].values())) for each in (limit, ultimate))
    before, after = (np.linalg.norm(each, axis=1) for each in forces)
    assert (after / before).max() > 1.55


def test_isolators_that_are_far_too_soft_fail():
    assert ("isolators", "small travel") in failing(solve(tractor(isolators=sprung(3))))
    assert ("isolators", "small travel") not in failing(solve(tractor(isolators=sprung(3, stop=8))))
