import math

import cadquery as cq
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sparsmith.cad.apart import plainly_apart
from sparsmith.cad.interference import NEGLIGIBLE, shared_volume
from sparsmith.cad.mass import matrix_of
from sparsmith.cad.model import Part


def rod(radius, start, end, axis=(0, 0, 1), aside=(0, 0, 0)):
    way = cq.Vector(*axis).normalized()
    return cq.Solid.makeCylinder(radius, end - start, cq.Vector(*aside) + way * start, way)


def part(solid):
    return Part("part", solid, "", 1.0, (0, 1e9))


def apart(first, second, place=None):
    place = place or cq.Location()
    matrices = [matrix_of(each) for each in (place, place.inverse)]
    one, other = part(first), part(second)
    found = plainly_apart(one, other, matrices[0])
    assert found == plainly_apart(other, one, matrices[1])
    return found


PLATE = cq.Solid.makeBox(40, 40, 10, (-20, -20, 0))
TUBE = rod(15, -50, 50, (1, 0, 0)).cut(rod(13, -50, 50, (1, 0, 0)))
DRILLED = {"plate": PLATE.cut(rod(4, -1, 11)), "tube": TUBE.cut(rod(4, -20, 20))}
HEADED = rod(4, -20, 10).fuse(rod(7, 10, 13)).clean()
RING = rod(20, 0, 10).cut(rod(4, 0, 10))
FORK = cq.Solid.makeBox(40, 50, 50, (-20, -25, -30)).cut(cq.Solid.makeBox(40, 30, 50, (-20, -15, -20)))
SHANK = rod(15, -50, 20, (1, 0, 0)).fuse(rod(25, 20, 25, (1, 0, 0))).clean().cut(rod(4, -20, 20))


def studded(start):
    return rod(4, -20, start).fuse(rod(7, start, start + 3)).clean()


def test_a_pin_in_its_hole_and_a_plate_on_another_are_settled():
    assert apart(DRILLED["plate"], HEADED)
    assert apart(DRILLED["tube"], rod(4, -20, 20))
    assert apart(PLATE.cut(rod(4, 3, 11)), rod(4, 3, 20))
    assert apart(
        cq.Workplane(obj=RING).edges(cq.selectors.RadiusNthSelector(-1)).fillet(3).val(), rod(4, -9, 19)
    )
    assert apart(PLATE, PLATE, cq.Location((3, 5, 10), (0, 0, 1), 30))


def test_a_tube_in_a_fork_and_a_head_that_rests_on_a_tube_or_shank_are_settled():
    assert apart(FORK, DRILLED["tube"], cq.Location((0, 0, 0), (0, 1, 0), 5))
    assert apart(DRILLED["tube"], studded(15))
    assert apart(SHANK, studded(16))


@pytest.mark.parametrize(
    ("first", "second"),
    [
        pytest.param(DRILLED["plate"], rod(4.001, -5, 15), id="a press fit"),
        pytest.param(DRILLED["plate"], HEADED.translate((0, 0, -0.01)), id="a sunk head"),
        pytest.param(DRILLED["tube"], rod(4, -20, 20, aside=(0.005, 0, 0)), id="off centre"),
        pytest.param(PLATE.cut(rod(4, 3, 11)), rod(4, 2.9, 20), id="a blind hole's floor"),
        pytest.param(TUBE.cut(rod(4, 0, 20)), rod(4, -20, 20), id="one wall undrilled"),
        pytest.param(
            PLATE.cut(rod(8, 0, 10)).fuse(rod(3, -20, 20, (1, 0, 0), (0, 6, 5))).cut(rod(2, 0, 1)),
            rod(4, -5, 15),
            id="a bar bulges into the bore",
        ),
        pytest.param(
            DRILLED["plate"].fuse(
                cq.Solid.makeBox(4, 40, 30, (16, -20, 0)), rod(9, 30, 33, aside=(11, 0, 0))
            ),
            rod(4, -5, 40),
            id="an overhang",
        ),
        pytest.param(
            DRILLED["plate"].fuse(
                cq.Solid.makeBox(4, 40, 30, (16, -20, 0)), cq.Solid.makeBox(40, 40, 3, (-20, -20, 30))
            ),
            rod(4, -5, 40),
            id="a fork with one hole",
        ),
        pytest.param(
            PLATE, cq.Solid.makeSphere(5, (0, 0, 14.8), (1, 0, 0), -90, 90), id="a ball beyond its edges"
        ),
        pytest.param(PLATE, cq.Solid.makeCone(5, 0, 5, (0, 0, 14), (0, 0, -1)), id="a cone's point"),
        pytest.param(
            RING.fuse(cq.Solid.makeTorus(7, 4, (0, 0, 10))), rod(4, -9, 19), id="a bead over the bore"
        ),
        pytest.param(RING.fuse(cq.Solid.makeTorus(8, 3, (2, 0, 10))), rod(4, -9, 19), id="a bead off centre"),
        pytest.param(PLATE, rod(1, 2, 8), id="wholly inside"),
        pytest.param(PLATE, rod(1, 0, 10), id="inside, from face to face"),
        pytest.param(PLATE, rod(1, 2, 30), id="stuck in"),
        pytest.param(FORK, TUBE.translate((0, 0.05, 0)), id="a tube in a fork's cheek"),
        pytest.param(FORK, TUBE.rotate((0, 0, 0), (0, 1, 0), 15), id="a tube on a fork's base"),
        pytest.param(DRILLED["tube"], studded(14.8), id="a head sunk in a tube"),
        pytest.param(SHANK, studded(14.8), id="a head sunk in a shank"),
        pytest.param(SHANK, rod(4, -20, 16).fuse(rod(22, 16, 19)).clean(), id="a head in the shank's own"),
    ],
)
def test_solids_that_overlap_are_never_called_apart(first, second):
    assert shared_volume(first, second) > NEGLIGIBLE
    assert not apart(first, second)


def test_a_plate_that_grazes_an_oblique_cope_is_not_called_apart():
    """The edge's lowest point lies between its first two samples."""
    tube = rod(30, 0, 200, (1, 0, 0)).cut(rod(28, 0, 200, (1, 0, 0)), rod(30.05, -300, 300, (1.5, 0, 1)))
    normal = cq.Vector(-0.0068, -0.0805, 0.9967).normalized()
    plate = cq.Workplane(cq.Plane(normal * 29.235, normal=normal)).rect(600, 600).extrude(10).val()
    assert shared_volume(tube.Solids()[0], plate) > NEGLIGIBLE
    assert not apart(tube.Solids()[0], plate)


def test_waves_between_the_samples_of_an_edge_are_not_missed():
    points = [(2.5 * step, 50 + 3 * math.sin(math.pi * step / 8) ** 2) for step in range(257)]
    plate = cq.Workplane().spline(points).lineTo(640, 0).lineTo(0, 0).close().extrude(5).val()
    assert not apart(plate, cq.Solid.makeBox(640, 10, 5, (0, 51, 0)))


def test_whatever_is_settled_is_empty_by_the_kernel():
    outcomes = set()

    @given(
        st.sampled_from(list(DRILLED)),
        st.sampled_from([2, 3.5, 4]),
        st.sampled_from([0, 0.3, 1.5]),
        st.sampled_from([0, 1, 8]),
    )
    def holds(name, radius, aside, tilt):
        pin, place = rod(radius, -20, 20), cq.Location((aside, 0, 0), (1, 1, 0), tilt)
        outcomes.add(settled := apart(DRILLED[name], pin, place))
        assert not settled or shared_volume(DRILLED[name], pin.moved(place)) < 1e-6

    holds()
    assert outcomes == {True, False}


def test_a_tube_that_is_settled_in_a_fork_is_clear_by_the_kernel():
    outcomes = set()

    @given(st.sampled_from([0, 0.1]), st.integers(-8, 8), st.integers(0, 40), st.sampled_from([0, 45, 69]))
    def holds(aside, lift, swing, along):
        place = cq.Location((0, aside, lift), (0, 1, 0), swing) * cq.Location((along, 0, 0))
        outcomes.add(settled := apart(FORK, TUBE, place))
        assert not settled or shared_volume(FORK, TUBE.moved(place)) < 1e-6

    holds()
    assert outcomes == {True, False}
