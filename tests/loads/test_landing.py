import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import solve_ivp

from sparsmith.catalog.tyres import find_tyre
from sparsmith.errors import DesignError
from sparsmith.loads.aircraft import Absorber, Aircraft, Wheel
from sparsmith.loads.axle import size_axle
from sparsmith.loads.landing import Undercarriage
from sparsmith.loads.spin_up import spin_up
from sparsmith.solvers.drop import Spring, coil, oleo, simulate_drop

POUND, PSI, WEIGHT = 4.448222, 0.00689476, 600 * 9.81
LOADING = {"name": "one", "mass": 600, "cg_to_main": 380, "cg_to_nose": 1170, "cg_height": 950}
AIRCRAFT = {"mass": 600, "wing_area": "10.5 m^2", "layout": "nose-wheel", "ground_angle": 12}
AIRCRAFT |= {"stall_speed": "75 km/h", "loadings": [LOADING]}
WHEEL = {"tyre": "5.00-5", "plies": 6, "mass": 5.5, "inertia": "0.06 kg m^2"}
LINEAR = {
    "force": [10_000, 20_000],
    "deflection": [50, 100],
    "diameter": 360,
    "width": 120,
    "rated_load": 6000,
}


def rig(position="main", aircraft=None, **wheel):
    keys = AIRCRAFT | (aircraft or {})
    return Undercarriage.of(Aircraft(**keys), Wheel(**WHEEL | wheel), ["FAR23"], position=position)


def failing(modes):
    return {(mode.item, mode.name) for mode in modes if mode.usage.max() > 1}


def cases(tests):
    return {case.name: case for case in tests.ground.cases}


def test_the_catalogue_meets_a_measured_curve():
    tyre = find_tyre("5.00 x 5", 4, 30 * PSI)
    for inches, pounds in ((1.18, 740), (1.65, 1160), (2.21, 1725), (2.67, 2250)):
        assert tyre.force_at(25.4 * inches) / POUND == pytest.approx(pounds, rel=0.06)


def test_two_linear_springs_by_hand():
    tests = rig(**LINEAR).test(coil(50, 400))
    weight, height, rate = WEIGHT / 2, 3.6 * math.sqrt(1322.77 / 113.021) * 25.4, 1 / (1 / 50 + 1 / 200)
    # W (h + (1 - L) d) = c d² / 2
    left = 0.333 * weight
    travel = (left + math.sqrt(left**2 + 2 * rate * weight * height)) / rate
    expected = {
        "height": height,
        "mass": 300 * (height + 0.333 * travel) / (height + travel),
        "peak_force": rate * travel,
        "travel": travel,
        "load_factor": rate * travel / weight + 0.667,
    }
    assert tests.limit.values == pytest.approx(expected, rel=1e-3)
    assert tests.reserve.peak_force == pytest.approx(math.sqrt(2 * rate * weight * 1.44 * height), rel=1e-3)
    assert cases(tests)["reserve energy"].ultimate
    factors = tests.ground.factors([cases(tests)["reserve energy"], cases(tests)["spring-back"]])
    assert (list(factors.safety), list(factors.is_limit)) == ([1, 1.5], [False, True])


def test_a_mass_on_linear_springs_swings_harmonically():
    tyre, mass, speed = (np.array([0, 100, 101.0]), np.array([0, 2e4, 2.02e4])), 300, 2.5
    history = simulate_drop(coil(50, 400), tyre, mass, 0, speed, lift=1000)
    omega, sag = math.sqrt(40_000 / mass), (mass * 9.81 - 1000) / 40
    phase = omega * history.time
    travel = sag * (1 - np.cos(phase)) + 1000 * speed / omega * np.sin(phase)
    assert history.ground_force == pytest.approx(40 * travel, abs=0.05)
    assert history.speed == pytest.approx(
        sag * omega / 1000 * np.sin(phase) + speed * np.cos(phase), abs=2e-3
    )
    assert history.speed[-1] <= 0 < history.speed[-2]


@pytest.mark.parametrize(
    "spring",
    [coil(60, 250, 900), coil(30, 80), Spring([0, 40, 120, 300], [500, 4000, 4000, 15_000], friction=0.2)],
    ids=["preloaded", "bottoming", "with a plateau and friction"],
)
def test_an_undamped_drop_follows_the_equation_of_motion(spring):
    """The solver goes by energy. Here Newton's law is integrated in time."""
    tyre, mass, speed = rig().tyre.curve, 250, 2.6
    forces = np.arange(200_000.0)
    strokes = np.interp(forces * (1 - spring.friction[0]), spring.force, spring.travel)
    travels = strokes + np.interp(forces, tyre[1], tyre[0])

    def rates(_, state):
        return 1000 * state[1], 9.81 - np.interp(state[0], travels, forces) / mass

    history = simulate_drop(spring, tyre, mass, 0, speed)
    time = history.time
    travel, sinking = solve_ivp(rates, (0, time[-1]), [0, speed], t_eval=time, rtol=1e-8, atol=1e-8).y
    assert history.stroke + history.deflection == pytest.approx(travel, abs=0.005)
    assert history.speed == pytest.approx(sinking, abs=1e-3)
    assert history.ground_force.max() == pytest.approx(np.interp(travel.max(), travels, forces), rel=5e-4)


def test_spin_up_by_appendix_d_and_on_a_quicker_rise():
    time, own = np.linspace(0, 0.1, 2001), (Aircraft(**AIRCRAFT), Wheel(**WHEEL), 355, 130)
    # √(2 × 0.06 × 25 × 0.8 × 10,000 / 0.1) / 0.13
    assert spin_up(*own, time, 1e5 * time).drag.value == pytest.approx(3768.4, rel=1e-3)
    assert spin_up(*own, time, np.minimum(4e5 * time, 9000 + 1e4 * time)).drag.value > 1.8 * 3768.4
    assert spin_up(*own, time, 1e3 * time).drag.value == pytest.approx(0.8 * 100)


def test_spring_back_reverses_spin_up_under_the_peak_force():
    tests = rig().test(oleo(1000, 230e3, 1.2, 190, 900, 14))
    up, back = (cases(tests)[name] for name in ("spin-up", "spring-back"))
    assert (up.drag, back.drag) == pytest.approx((0.8 * up.vertical, -0.8 * up.vertical))
    assert back.vertical == pytest.approx(tests.limit.peak_force)
    assert back.travel == (47.5, 190)
    assert up.travel[0] < 47.5


def test_the_nose_wheel_by_hand():
    nose = rig("nose")
    assert nose.weight == pytest.approx(WEIGHT * (380 + 0.33 * 950) / 1550)
    tests, vertical = nose.test(coil(50, 250)), 2.25 * WEIGHT * 380 / 1550
    for name, drag, side in (("aft", 0.8, 0), ("forward", -0.4, 0), ("side right", 0, 0.7)):
        case = cases(tests)[f"nose {name}, one"]
        assert (case.vertical, case.drag, case.inboard) == pytest.approx(vertical * np.array([1, drag, side]))
    assert cases(tests)["nose side right, one, at the tread"].moment(150)[0] == pytest.approx(105 * vertical)
    assert [point.key for point in tests.open_points] == ["aircraft.load_factor"]
    # Appendix C: (n - L) W b' / d', with the resultant leaning by K n / (n - L).
    harder = cases(rig("nose", {"load_factor": 6}).test(coil(50, 250)))["level on three wheels, one"]
    assert harder.vertical == pytest.approx(WEIGHT * (5.333 * 380 + 1.5 * 950) / 1550)


def test_a_nose_wheel_spins_up_and_springs_back_under_a_hard_main_gear():
    soft, hard = (cases(rig("nose", {"load_factor": n}).test(coil(20, 400))) for n in (2.7, 6))
    assert soft["spring-back"].vertical == pytest.approx(soft["nose drop"].vertical)
    assert hard["spring-back"].vertical == pytest.approx(WEIGHT * (5.333 * 380 + 1.5 * 950) / 1550)
    # Appendix D's drag goes with the root of the vertical force.
    ratio = hard["spring-back"].vertical / soft["spring-back"].vertical
    assert ratio > 2
    assert hard["spin-up"].drag == pytest.approx(math.sqrt(ratio) * soft["spin-up"].drag, rel=0.08)


def test_each_check_can_fail():
    assert not failing(rig().test(coil(60, 250)).modes(4.5))
    assert failing(rig().test(coil(60, 250)).modes(4)) == {("suspension", "load factor")}
    assert ("suspension", "travel") in failing(rig().test(coil(60, 170)).modes(9))
    tyres = {("tyre", name) for name in ("rating", "bottoming, limit drop", "bottoming, reserve energy")}
    assert failing(rig(plies=4, pressure="15 psi").test(coil(60, 250)).modes(9)) == tyres
    nose = rig("nose", **LINEAR | {"rated_load": 1600}).test(coil(60, 250))
    assert failing(nose.modes(9)) == {("tyre", "dynamic rating")}


def test_points_that_differ_by_rounding_are_one():
    spring = Spring([0, 0.3, 0.1 + 0.2, 1], [0, 3, 3, 10], friction=[0.1] * 4).geared(0.9)
    assert spring.force_at(0.45) == pytest.approx(5 / 0.9)


def test_the_energy_balance_catches_a_wrong_force():
    leg = rig()
    test = leg.drop(coil(60, 250))
    wrong = replace(test, history=replace(test.history, leg_force=1.03 * test.history.leg_force))
    assert not wrong.verify("", leg.tyre).passed


def test_the_momentum_balance_catches_a_wrong_force():
    test = rig().drop(coil(60, 250))
    wrong = replace(test, history=replace(test.history, ground_force=1.03 * test.history.ground_force))
    assert test.verify_impulse("").passed
    assert not wrong.verify_impulse("").passed


@settings(max_examples=15)
@given(
    preload=st.floats(0, 3000),
    rate=st.floats(5, 200),
    stroke=st.floats(40, 400),
    damping=st.sampled_from([0, 200, 1500]),
    friction=st.floats(0, 0.4),
)
def test_any_leg_takes_up_the_energy_of_the_rule(preload, rate, stroke, damping, friction):
    tests = rig().test(Spring([0, stroke], [preload, preload + rate * stroke], damping, friction))
    assert all(each.passed for each in tests.verifications)
    height, travel = tests.limit.height, tests.limit.travel
    assert tests.limit.mass == pytest.approx(300 * (height + 0.333 * travel) / (height + travel), rel=1e-3)
    assert tests.limit.peak_force * travel > WEIGHT / 2 * height


@pytest.fixture(scope="module")
def ground():
    return rig().test(coil(60, 250)).ground


def test_the_axle_by_hand(ground):
    axle = size_axle(rig(axle=30, hub_width=90, brake_circle=60), ground, 80, pad=20)
    assert not failing(axle.modes)
    at = {case.name: number for number, case in enumerate(axle.cases)}
    peak, brake = ground.hardest.peak_force.value, 0.532 * WEIGHT
    assert axle.bolt_tension[at["tail down, one"]] == pytest.approx(peak * 80 / 60)
    assert axle.bolt_shear[at["tail down, one"]] == pytest.approx(peak / 4)
    # One calliper, 2.5 in from the axle, pushes harder than the ground does.
    torque = brake * ground.lever
    assert axle.bolt_shear[at["braking, one, at the tread"]] == pytest.approx(
        torque / 63.5 / 4 + torque / 120
    )
    # An inboard load at the tread bends the axle against the wheel's weight, and an outboard one with it.
    bending = axle.bending(0).values[at["side outboard, one, at the tread"]]
    assert bending == pytest.approx(WEIGHT * (0.665 * 80 + 0.33 * ground.lever))


def test_each_check_of_the_axle_can_fail(ground):
    axle = size_axle(rig(), ground, 80, shank=40)
    weak = replace(axle, diameter=12, shoulder=14, bore=9.9, flange=0.5)
    names = {name.partition(",")[0] for _, name in failing(weak.modes)}
    assert names >= {"at the bearing", "in the shank", "under the thread", "bearing", "root"}
    assert ("axle bolts", "bolt, ultimate") in failing(size_axle(rig(brake_bolt="M4"), ground, 80).modes)
    with pytest.raises(DesignError, match=r"wheel\.offset.*at least"):
        size_axle(rig(), ground, 50)


@pytest.mark.parametrize(
    ("make", "key"),
    [
        (lambda: Wheel(tyre="5.00-9"), "tyre"),
        (lambda: Wheel(tyre="5.00-5"), "plies"),
        (lambda: Wheel(**WHEEL, pressure=50), "pressure"),
        (lambda: Wheel(**WHEEL | {"inertia": 0.06}), "inertia"),
        (lambda: Wheel(**LINEAR | {"force": [2, 1]}), "force[2]"),
        (lambda: Wheel(**LINEAR | {"rated_load": None}), "rated_load"),
        (lambda: Absorber(type="table", max_load_factor=4), "travel"),
        (lambda: Absorber(type="coil", max_load_factor=4, force=[0, 1]), "force"),
        (lambda: rig(tyre=None), "wheel.tyre"),
        (lambda: rig("nose", {"loadings": []}).weight, "aircraft.loadings"),
    ],
)
def test_bad_input_is_named(make, key):
    with pytest.raises(DesignError) as caught:
        make()
    assert caught.value.key == key
