"""A driven rivet, on the z axis, through a stack from z = 0 to z = -grip."""

from sparsmith.cad.basics import revolved
from sparsmith.cad.model import Part, about
from sparsmith.catalog.files import read_data
from sparsmith.catalog.rivets import Rivet


def rivet_part(rivet: Rivet, grip: float) -> Part:
    """The made head is on top."""
    (made, above), (shop, below) = rivet.heads
    corners = [
        (0, above),
        (made, above),
        (made, 0),
        (rivet.hole, 0),
        (rivet.hole, -grip),
        (shop, -grip),
        (shop, -grip - below),
        (0, -grip - below),
    ]
    solid, name = revolved((diameter / 2, z) for diameter, z in corners), f"Rivet {rivet.ordered(grip)}"
    return Part(
        name, solid, "2117", read_data("rivets")["density"], about(rivet.volume(grip)), name, made=False
    )
