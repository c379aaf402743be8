"""Meshes, and small runs of the real solver."""

import math
import shutil
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import sparsmith
from sparsmith.cli.verifying import declared, examined
from sparsmith.report.charts import chart
from sparsmith.report.solid_fe import solid_fe_blocks
from sparsmith.solid_fe.calculix import increments
from sparsmith.solid_fe.collapse import collapse
from sparsmith.solid_fe.mesh import RunError, brick_jacobians
from sparsmith.solid_fe.tube_parts import Cap
from sparsmith.solid_fe.walls import thinning
from tests.parts.tube_frame.frames import solve
from tests.solid_fe import closed_form
from tests.solid_fe.tube_study import Brace, joint
from tests.support import ROOT

needs_ccx = pytest.mark.skipif(not shutil.which("ccx"), reason="CalculiX is not installed")


@needs_ccx
@pytest.mark.parametrize(
    "body", [closed_form.tube_in_bending, closed_form.RingOfBricks, closed_form.solid_tube_in_bending]
)
def test_closed_form_collapse_loads(body):
    assert collapse(body().mesh(1), "ccx").factor == pytest.approx(1, abs=0.05)


@needs_ccx
def test_a_refused_deck_is_reported_in_the_words_of_the_solver():
    with pytest.raises(RunError, match=r"CalculiX stopped: .*NODE"):
        list(increments("ccx", "*NODE\nnonsense\n", np.ones(1)))


@needs_ccx
def test_a_weak_knee_fails_its_design(tmp_path):
    """The tube's own plastic moment at 551 MPa beside a weld is 283 N·m, and a mitre keeps less."""
    design = {
        "format": 1,
        "kind": "tube-frame",
        "name": "Knee",
        "material": "4130-N",
        "tubes": [{"name": to, "from": "K", "to": to, "size": [20, 1.5]} for to in "AP"],
        "nodes": {"A": [0, 0, -100], "K": [0, 0, 0], "P": [100, 0, 0]},
        "supports": {"A": "fixed"},
        "cases": [{"name": "down", "loads": {"P": [0, 0, -3000]}}],
    }
    result = examined(solve(design), tmp_path, (), False, None, 1, None)
    (found,) = result.to_dict()["solid_fe"]
    assert (found["joint"], found["case"]) == ("K", "down")
    assert found["hand_factor"] < found["collapse_factor"] < 283e3 / 300e3
    assert [each.passed for each in result.verifications if "Collapse of K" in each.name] == [False]
    assert "*STEP,NLGEOM" in result.solid_fe.decks["solid-fe/K-mesh-2.inp"]
    assert "<svg" in chart(list(solid_fe_blocks(result.solid_fe))[-1]).svg


@settings(max_examples=8, derandomize=True, deadline=None)
@given(st.floats(0.25, 1), st.floats(30, 150), st.floats(0, 180), st.floats(0.7, 2.5))
def test_any_cluster_has_a_whole_chord_and_ties_that_turn_rigidly(share, lean, turn, wall):
    braces = Brace(30 * share, 0.8, pull=1), Brace(7.5, 0.8, lean, turn, pull=1)
    mesh = joint("", (30, wall), *braces).body.mesh(1)
    ends = [abs(mesh.points[grip.nodes, 0].mean()) for grip in mesh.grips[:2]]
    chord = [
        block.elements for block in mesh.blocks if np.hypot(*mesh.points[block.elements, 1:].T).max() < 15
    ]
    volume = brick_jacobians(mesh.points[np.concatenate(chord)]).sum() / thinning(1) * (1 + mesh.halved)
    assert volume == pytest.approx(math.pi * (30 - wall) * wall * sum(ends), rel=0.01)
    assert mesh.ties
    for node, hosts in mesh.ties.items():
        assert np.array([*hosts.values()]) @ mesh.points[[*hosts]] == pytest.approx(mesh.points[node])
        assert not hosts.keys() & mesh.ties.keys()


def test_a_load_at_the_node_is_put_on_the_chord():
    body = joint("", (30, 1), Brace(15, 1, pull=1)).body
    idle = [stub._replace(force=(0, 0, 0), moment=(0, 0, 0)) for stub in body.stubs[:2]]
    mesh = replace(body, stubs=[*idle, body.stubs[2]._replace(moment=(5e3, 0, 0))]).mesh(1)
    forces = np.array([*mesh.forces.values()])
    assert forces.sum(axis=0) == pytest.approx([0, 0, -1000], abs=1e-6)
    assert np.cross(mesh.points[[*mesh.forces]], forces).sum(axis=0) == pytest.approx([-5e3, 0, 0], abs=1e-6)


def test_a_tube_in_line_stands_on_the_cap():
    body = joint("", (30, 1), Brace(16, 1, 175, pull=1), form="ends").body
    mesh = replace(body, overhang=11, cap=Cap(3, closed_form.STEEL)).mesh(1)
    on_cap = {node for hosts in mesh.ties.values() for node in hosts}
    assert on_cap <= set(mesh.blocks[0].elements.ravel().tolist())


def test_a_lug_bears_on_its_pin_all_round():
    """The gaps cover the holes of a quarter model, and point from the pin to the plates."""
    result = sparsmith.solve(sparsmith.load(ROOT / "templates" / "designs" / "fitting.toml"))
    body = declared(result).joints[0].body
    mesh, sized = body.mesh(1), result.analysis.sized[0].joint
    lug, pin = sized.lug, sized.pin.pin.diameter
    area = math.pi * ((lug.outline.hole + pin) * lug.thickness / 2 + pin * sized.cheek.thickness) / 2
    assert sum(gap.area for gap in mesh.gaps) == pytest.approx(area, rel=0.05)
    assert all(gap.normal @ mesh.points[gap.node] > 0 for gap in mesh.gaps)
    assert body.cuts[1].load.force == pytest.approx((133793.94 / 4, 0, 0))
