import math
from dataclasses import replace

import pytest

from sparsmith.extend import ring_stress
from sparsmith.strength import tubes
from sparsmith_parts.tube_frame.sizing.verify import verifications
from tests.parts.tube_frame.frames import (
    STEEL,
    bolted_bracket,
    cantilever,
    check,
    frame,
    portal,
    solve,
    star,
    strut,
)

AREA, INERTIA, MODULUS = 59.690, 2700.98, 270.098
EULER_AT_A_METRE = math.pi**2 * 2e5 * INERTIA / 1000**2


def near(value, rel=1e-4):
    return pytest.approx(value, rel=rel)


def test_a_tie_is_held_to_the_near_weld_strengths():
    result = solve(strut(500, [10_000, 0, 0]))
    assert check(result, "yield").margin == near(400 * AREA / 10_000 - 1)
    assert check(result, "combined stress").margin == near(500 * AREA / 15_000 - 1)
    assert {each.mode for each in result.checks} == {"yield", "combined stress"}
    assert result.passed


def test_heat_treatment_restores_85_percent_of_the_parent_strength():
    result = solve(strut(500, [10_000, 0, 0]), heat_treated_after_welding=True)
    assert [check(result, mode).allowable.value for mode in ("yield", "combined stress")] == near([408, 510])


def test_an_ultimate_case_is_not_factored_and_may_yield():
    result = solve(strut(500, [28_000, 0, 0], level="ultimate"))
    assert [(each.mode, each.applied.value) for each in result.checks] == [
        ("combined stress", near(28_000 / AREA))
    ]
    assert result.passed


def test_thick_walled_4130_is_weaker():
    thin, thick = (solve(strut(50, [-100, 0, 0], size=[50, wall]), material="4130-N") for wall in (4, 5))
    assert check(thin, "column buckling").allowable.value == near(517 * math.pi * 4 * 46)
    assert check(thick, "column buckling").allowable.value == near(482 * math.pi * 5 * 45)


def test_a_short_strut_is_crushed_beside_its_weld():
    """460 MPa is less than the column's 517 and the near-weld 551, but more than the near-weld yield, 435."""
    load = [-460 * AREA, 0, 0]
    result = solve(strut(50, load, level="ultimate"), material="4130-N")
    assert [each.mode for each in result.checks if not each.passed] == ["crushing", "beam-column"]
    assert check(result, "crushing").margin == pytest.approx(435 / 460 - 1, abs=2e-3)


def test_a_short_strut_has_no_room_for_bending_near_its_crushing_load():
    """With n = 0.993 and m = 0.138, a tube's plastic section, m = cos(pi n / 2), is used up at 0.925."""
    result = solve(cantilever(30, [-25_800, 0, 0, 0, 21_600, 0], level="ultimate"), material="4130-N")
    assert check(result, "crushing").passed
    assert check(result, "beam-column").margin < 0.925 - 1


@pytest.mark.parametrize(
    ("length", "thrust", "torque", "collapse"),
    [(300, 32_000, 160_000, 0.95), (300, 19_679, 207_800, 1.06), (600, 19_679, 186_100, 1.04)],
)
def test_torque_weakens_a_strut(length, thrust, torque, collapse):
    """`collapse` is from CalculiX: 20-node bricks, a bow of L / 1000, and weak ends of 12.5 mm."""
    keys = strut(length, [-thrust, 0, 0, torque, 0, 0], level="ultimate")
    keys["tubes"][0]["size"] = [25, 1]
    assert 0.85 < (1 + check(solve(keys, material="4130-N"), "beam-column").margin) / collapse < 1


@pytest.mark.parametrize(
    ("material", "held", "length", "collapse"),
    [
        *(("6061-T6", "at one end", *each) for each in ((120, 15_808), (250, 14_736), (370, 12_047))),
        *(("4130-N", "at one end", *each) for each in ((120, 32_430), (220, 29_281), (330, 20_608))),
        *(("6061-T6", "at both", *each) for each in ((1100, 14_708), (1480, 12_343), (2000, 8179))),
        *(("4130-N", "at both", *each) for each in ((700, 32_422), (1100, 26_189), (1500, 17_012))),
    ],
)
def test_a_strut_that_needs_the_moment_at_its_weld_fails_before_it_collapses(
    material, held, length, collapse
):
    """`collapse` is CalculiX's peak: 20-node bricks, and a bow of a thousandth of the buckling length.

    The weak zones are 25 mm long in 6061-T6, and 12.5 mm in 4130.
    """

    def passes(thrust):
        keys = cantilever(length, [-thrust, 0, 0], level="ultimate")
        keys["tubes"][0]["size"] = [25, 1] if material == "4130-N" else [30, 1.5]
        if held == "at both":
            keys["supports"]["B"], keys["effective_length_factor"] = ["y", "z", "ry", "rz"], 0.5
        return solve(keys, material=material).passed

    assert passes(0.9 * collapse)
    assert not passes(collapse)


def test_nodes_along_a_post_do_not_make_it_stronger():
    """CalculiX has it collapse at 13,980 N."""

    def passes(thrust):
        keys = cantilever(300, [-thrust, 0, 0], level="ultimate")
        keys["nodes"] |= {f"N{number}": [75 * number, 0, 0] for number in (1, 2, 3)}
        keys["tubes"][0] |= {"size": [30, 1.5], "through": ["N1", "N2", "N3"]}
        return solve(keys, material="6061-T6").passed

    assert passes(0.9 * 13_980)
    assert not passes(13_980)


def steadied(thrust):
    """A post 150 mm high holds the head of a pinned strut 1000 mm long."""
    return strut(1, [0, 0, 0]) | {
        "nodes": {"A": [0, 0, 0], "B": [0, 0, 150], "C": [400, 0, 150], "D": [400, 0, -850]},
        "tubes": [
            {"name": "post", "from": "A", "to": "B", "size": [12, 1]},
            {"name": "link", "from": "B", "to": "C", "size": [8, 1], "joints": "pinned"},
            {"name": "strut", "from": "D", "to": "C", "size": [60, 3], "joints": "pinned"},
        ],
        "supports": {"A": "fixed", "B": ["y"], "C": ["y"], "D": ["x", "y", "z", "rx", "rz"]},
        "cases": [{"name": "push", "level": "ultimate", "loads": {"C": [0, 0, -thrust]}}],
    }


def test_a_tube_that_steadies_a_strut_is_bent_by_its_lean():
    """CalculiX has it collapse at 18,200 N."""
    result = solve(steadied(18_200), material="6061-T6")
    (weak,) = (each for each in result.checks if not each.passed and each.mode == "combined stress")
    assert weak.item == "post"
    assert next(step.value for step in weak.steps if step.symbol == "M_0") == near(18_200 / 400 * 150)
    assert solve(steadied(0.88 * 18_200), material="6061-T6").passed


def test_a_jury_strut_is_pushed_by_the_kink_of_the_strut_that_it_steadies():
    """Both halves lean by 1 in 400. By Euler the jury strut carries 280 N."""
    keys = strut(1, [0, 0, 0]) | {
        "nodes": {"A": [0, 0, 0], "M": [1000, 0, 0], "B": [2000, 0, 0], "J": [1000, 0, 600]},
        "tubes": [
            {"name": "near", "from": "A", "to": "M", "size": [60, 3], "joints": "pinned"},
            {"name": "far", "from": "M", "to": "B", "size": [60, 3], "joints": "pinned"},
            {"name": "jury", "from": "J", "to": "M", "size": [6, 1], "joints": "pinned"},
        ],
        "supports": {"A": "pinned", "M": ["y"], "B": ["y", "z"], "J": "pinned"},
        "cases": [{"name": "push", "level": "ultimate", "loads": {"B": [-100_000, 0, 0]}}],
    }
    (weak,) = (each for each in solve(keys).checks if each.mode == "column buckling" and not each.passed)
    sway = 2 * 100_000 / 1000 / (2e5 * math.pi * 5 / 600)
    assert (weak.item, weak.applied.value) == ("jury", near(100_000 / 200 / (1 - sway), 1e-3))


def test_a_jury_strut_that_is_stiff_but_too_slender_fails():
    """CalculiX has it collapse at 9,600 N, although the sway ratio is only 0.015."""
    keys = frame(
        {"A": [0, 0, 0], "M": [0, 0, 2000], "B": [0, 0, 4000], "C": [2000, 0, 2000]},
        "AM MB MC",
        {"A": ["x", "y", "z", "rz"], "B": ["x", "y"], "M": ["y"], "C": "pinned"},
        {"B": [0, 0, -20_000]},
        size=[50, 1.5],
        level="ultimate",
    )
    keys["tubes"][2]["size"] = [6, 1]
    result = solve(keys, material="4130-N")
    assert check(result, "sway").applied.value < 0.02
    assert ("MC", "column buckling") in {(each.item, each.mode) for each in result.checks if not each.passed}


def tied(side):
    """A tie holds the head of a pinned strut, 400 mm long, to a post."""
    nodes = {"A": [0, 0, 0], "B": [0, 0, 1250], "C": [150, 0, 1250], "D": [150, 0, 850]}
    supports = {"A": "fixed", "D": "pinned", "C": ["y"]}
    keys = frame(nodes, "AB BC DC", supports, {"C": [side, 0, -150_000]}, [100, 4.5], "ultimate")
    keys["tubes"][1] |= {"size": [6, 1], "joints": "pinned"}
    keys["tubes"][2] |= {"size": [60, 3], "joints": "pinned"}
    return solve(keys)


@pytest.mark.parametrize("side", [0, 1900, 2500])
def test_a_tie_and_its_joint_take_the_side_load_and_the_lean_as_sway_amplifies_them(side):
    result = tied(side)
    give = 1250**3 / (3 * 2e5 * math.pi / 64 * (100**4 - 91**4)) + 150 / (2e5 * math.pi * 5)
    exact = (side + 150_000 / 400) / (1 - 150_000 / 400 * give)
    (tie,) = (each for each in result.checks if (each.item, each.mode) == ("BC", "combined stress"))
    assert exact <= 1.001 * tie.applied.value * math.pi * 5 <= 1.1 * exact
    assert tie.passed == (side == 0)
    at_the_post = next(each for each in result.analysis.sized.frame.joints if "B" in each.nodes.names)
    pulls = at_the_post.fitted.cluster.tension[at_the_post.nodes.names.index("B")]
    assert abs(pulls).max() == near(tie.applied.value * math.pi * 5)


def test_a_lean_bends_the_wall_that_a_post_stands_on():
    """A thrust of 600 N on a lean of 1 in 400 and a post of 500 mm gives 750 N·mm, before sway."""
    keys = strut(1, [0, 0, 0]) | {
        "nodes": {"A": [-100, 0, 0], "M": [0, 0, 0], "B": [100, 0, 0], "T": [0, 0, 500]},
        "tubes": [
            {"name": "chord", "from": "A", "to": "B", "through": ["M"], "size": [40, 1]},
            {"name": "post", "from": "M", "to": "T", "size": [20, 1]},
        ],
        "supports": {"A": "fixed", "B": "fixed"},
        "cases": [{"name": "push", "level": "ultimate", "loads": {"T": [0, 0, -600]}}],
    }
    result = solve(keys)
    steps = {step.symbol: step.value for step in check(result, "chord wall").steps}
    assert steps["M_o"] == near(750 / (1 - check(result, "sway").applied.value), 1e-3)


def test_a_thin_wall_buckles_beside_its_weld_before_it_yields():
    keys = strut(50, [-1000, 0, 0], level="ultimate")
    keys["tubes"][0]["size"] = [80, 1]
    # 2 / 3 × 435 + 0.038 × 200 000 / 80 = 385 MPa
    crushing = check(solve(keys, material="4130-N"), "crushing")
    assert crushing.allowable.value == pytest.approx(385 * math.pi * 79, rel=2e-3)


def test_bending_in_two_planes_torsion_and_shear_combine():
    result = solve(cantilever(400, [2000, 60, 80, 30_000, 0, 0]))
    sigma, tau = 2000 / AREA + 100 * 400 / MODULUS, 30_000 / (2 * MODULUS) + 2 * 100 / AREA
    assert check(result, "yield").applied.value == near(math.sqrt(sigma**2 + 3 * tau**2))


def test_long_and_short_columns():
    long, short = (check(solve(strut(length, [-1000, 0, 0])), "column buckling") for length in (1000, 300))
    assert (long.applied.value, long.allowable.value) == (near(1500), near(EULER_AT_A_METRE))
    assert short.allowable.value == near(AREA * (480 - (480 * 300 / 6.7268) ** 2 / (4 * math.pi**2 * 2e5)))


def test_a_beam_column_fails_where_neither_load_would_alone():
    # Half the Euler load doubles the moment, so a quarter of the bending strength just fills the interaction.
    load = [-EULER_AT_A_METRE / 2, 0, 0, 0, 500 * MODULUS / 4, 0]
    assert check(solve(strut(1000, load, level="ultimate")), "beam-column").applied.value == near(1)
    result = solve(strut(1000, [1.05 * each for each in load], level="ultimate"))
    assert [each.mode for each in result.checks if not each.passed] == ["beam-column"]


def test_a_flagpole_buckles_at_a_quarter_of_the_euler_load():
    result = solve(cantilever(1000, [-EULER_AT_A_METRE / 3, 0, 0], level="ultimate"))
    assert check(result, "column buckling").passed
    assert check(result, "frame buckling").margin == near(-0.25)
    assert result.analysis.values["buckling_factor"] == near(0.75)


def test_sway_amplifies_the_moment_at_least_as_much_as_exact_theory():
    thrust = 0.8 * EULER_AT_A_METRE / 4
    result = solve(cantilever(1000, [-thrust, 10, 0], level="ultimate"))
    k = math.sqrt(thrust / (2e5 * INERTIA))
    # A lean of 1 in 400 acts as that share of the thrust across the tip.
    exact = thrust / AREA + (10 + thrust / 400) * math.tan(1000 * k) / k / MODULUS
    assert exact <= check(result, "combined stress").applied.value <= 1.2 * exact


@pytest.mark.parametrize(
    ("mode", "keys"),
    [
        ("yield", strut(500, [25_000, 0, 0], safety_factor=1)),
        ("combined stress", strut(500, [21_000, 0, 0])),
        ("column buckling", strut(1000, [-3600, 0, 0])),
        ("local buckling", strut(300, [-15_000, 0, 0], size=[100, 0.2], level="ultimate")),
        ("local buckling", cantilever(300, [0, 0, 0, 1e6, 0, 0], size=[100, 0.5], level="ultimate")),
        ("slenderness", strut(1100, [10, 0, 0], max_slenderness=150)),
        ("sway", portal({"B": [0, 0, -3000], "C": [0, 0, -3000]})),
        ("deflection", cantilever(500, [0, 0, 50], deflection_limit=3.8)),
        ("bolt, ultimate", bolted_bracket([0, 0, 8000], bolted_joints={"bolt": "M3"})),
        ("flange bending, ultimate", bolted_bracket(bolted_joints={"thickness": 1})),
        (
            "flange bearing",
            bolted_bracket([0, 0, 0, 1e7, 0, 1e7], bolted_joints={"thickness": 0.3, "bolt": "M4"}),
        ),
        ("flange weld, ultimate", bolted_bracket([0, 0, 30_000])),
        ("plate bending", star([(1, 0, 0), (-1, 0, 0)], [(20, 1), (10, 1)]) | {"safety_factor": 1e6}),
    ],
)
def test_each_check_can_fail(mode, keys):
    result = solve(keys)
    assert not check(result, mode).passed
    assert not result.passed


def test_deflection_of_a_cantilever():
    result = solve(cantilever(500, [0, 30, 40], deflection_limit=5))
    assert check(result, "deflection").applied.value == near(50 * 500**3 / (3 * 2e5 * INERTIA))


def test_the_frames_own_weight_counts_only_when_asked():
    weight = AREA * 1000 * 7850e-9 * 9.81
    result = solve(strut(1000, [0, 0, 0]), cases=[{"name": "4 g", "inertia": [0, 0, -4]}])
    assert result.analysis.values["cases"]["4 g"]["reactions"]["B"][2] == near(2 * weight)
    sigma, tau = 4 * weight * 1000 / 8 / MODULUS, 2 * 2 * weight / AREA
    assert check(result, "yield").applied.value == near(math.sqrt(sigma**2 + 3 * tau**2))
    assert solve(strut(1000, [5, 0, 0])).analysis.values["cases"]["load"]["reactions"]["B"][2] == 0


def test_values_of_a_pinned_tripod_follow_from_statics():
    values = solve(bolted_bracket(), joints="pinned").to_dict()["values"]
    case = values["cases"]["load"]
    assert case["axial"] == near({"AP": 375 * math.sqrt(2), "BP": 375 * math.sqrt(2), "CP": -1250})
    assert case["reactions"]["C"] == pytest.approx([750, 0, 1000, 0, 0, 0], abs=1e-6)
    assert values["tubes"]["CP"] == {"od": 20, "wall": 1, "length": near(500), "pieces": 2}
    assert values["tube_mass"] == near((500 + 600 * math.sqrt(2)) * AREA * 7850e-9)


def test_one_pinned_end_makes_a_propped_cantilever():
    nodes = {"A": [0, 0, 0], "B": [300, 0, 0], "C": [600, 0, 0]}
    keys = frame(nodes, "AB BC", {"A": "fixed", "C": "fixed"}, {"B": [0, 0, -160]})
    keys["tubes"][1]["joints"] = ["welded", "pinned"]
    assert solve(keys).analysis.values["cases"]["load"]["reactions"]["C"][2] == near(5 / 16 * 160)


def test_a_flange_by_hand():
    result = solve(bolted_bracket([0, 0, 4000]), joints="pinned")
    (splice,) = result.analysis.sized.splices
    assert (splice.flange.thread.name, splice.flange.bolt_circle, splice.flange.diameter) == ("M4", 36, 48)
    pull = 1.15 * 1.5 * 5000 / 4
    # The bolt stands 8 mm from the tube and 6 mm from the rim; M4 has a stress area of 8.78 mm².
    assert check(result, "bolt, ultimate").applied.value == near(pull * (1 + 8 / 12) / 8.78, 1e-3)
    assert splice.flange.thickness == 4
    assert check(result, "flange bending, ultimate").applied.value == near(
        6 * pull * 8 / (math.pi * 5 * 4**2)
    )
    assert check(result, "flange weld, ultimate").applied.value == near(4 * pull / (math.pi * 20 * 2) / 0.75)


def test_a_joint_without_room_fails():
    keys = bolted_bracket()
    keys["nodes"]["C"] = [270, 0, 360]
    assert not check(solve(keys), "room for the flanges").passed


@pytest.mark.parametrize(
    ("field", "failing"),
    [("reactions", "Equilibrium of forces"), ("end_forces", "each node"), ("displacements", "strain energy")],
)
def test_verifications_catch_a_wrong_solution(field, failing):
    sized = solve(portal({"B": [100, 50, -300]})).analysis.sized.frame
    assert all(each.passed for each in verifications(sized))
    wrong = replace(sized.solution, **{field: 1.001 * getattr(sized.solution, field)})
    assert any(
        failing in each.name for each in verifications(replace(sized, solution=wrong)) if not each.passed
    )


def test_a_tube_whose_cuts_meet_fails():
    nodes = {"A": [0, 0, 0], "B": [0, 0, 300], "C": [28, 0, 300], "D": [28, 0, 0]}
    keys = frame(nodes, "AB CD BC", {"A": "fixed", "D": "fixed"}, {"B": [10, 0, 0]}, size=(30, 1))
    keys["tubes"][2]["size"] = [12, 1]
    result = solve(keys)
    assert [(each.item, each.mode) for each in result.checks if not each.passed] == [
        ("BC", "room for the end cuts"),
        ("CD", "clear of AB"),
    ]


def test_a_soft_metal_bends_no_further_than_its_plastic_hinge():
    soft = STEEL | {"yield_strength": 200}
    load = [-EULER_AT_A_METRE / 2, 0, 0, 0, 4 / math.pi * 200 * MODULUS / 4, 0]
    for factor in (1.5, 3):
        result = solve(strut(1000, load, level="ultimate"), materials={"steel": soft}, safety_factor=factor)
        assert check(result, "beam-column").applied.value == near(1)


def test_the_weld_that_the_drawing_demands_is_stronger_than_its_tube():
    size = {"D": 100, "t": 0.5}
    section = {"A": tubes.AREA(**size), "W": tubes.SECTION_MODULUS(**size)}
    for pull, shear, moment in ((1e4, 0, 0), (0, 1e4, 0), (0, 0, 1e5), (1e4, 1e4, 1e5)):
        weld = ring_stress(
            throat=tubes.THROAT_PER_WALL * 0.5, diameter=100, pull=pull, shear=shear, moment=moment
        )
        assert weld.values < tubes.COMBINED_STRESS(
            sigma=tubes.NORMAL_STRESS(N=pull, M=moment, **section),
            tau=tubes.SHEAR_STRESS(T=0, V=shear, **section),
        )
