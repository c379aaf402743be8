import io

import ezdxf
from ezdxf.enums import TextEntityAlignment
from ezdxf.lldxf.tagwriter import TagWriter
from hypothesis import given
from hypothesis import strategies as st

from sparsmith.drawing.output.dxf import plain_text
from sparsmith.drawing.output.entities import Lettering, Line, Polyline

NUMBERS = st.floats(-1e6, 1e6).map(lambda each: each + 0.0)
POINTS = st.tuples(NUMBERS, NUMBERS)
SPACE = ezdxf.new("R2010").modelspace()
ALIGNED = {"left": "LEFT", "centre": "CENTER", "right": "RIGHT"}


def tags(entity):
    stream = io.StringIO()
    entity.export_dxf(TagWriter(stream))
    return stream.getvalue().replace(f"  5\n{entity.dxf.handle}\n", "", 1)


def added(entity):
    SPACE.add_entity(entity)
    return entity


@given(POINTS, POINTS)
def test_a_line_is_written_as_ezdxf_writes_it(start, end):
    assert tags(added(Line.between(start, end, "THIN"))) == tags(
        SPACE.add_line(start, end, {"layer": "THIN"})
    )


@given(POINTS, st.text(min_size=1), st.sampled_from([0.0, 90.0, -33.3]), st.sampled_from(list(ALIGNED)))
def test_any_text_is_written_as_ezdxf_writes_it(place, typed, angle, align):
    text, common = plain_text(typed), {"style": "unicode", "width": 0.9}
    ours = Lettering.at(place, text, "TEXT", height=2.5, angle=angle, align=align, **common)
    theirs = SPACE.add_text(text, height=2.5, rotation=angle, dxfattribs={"layer": "TEXT", **common})
    theirs.set_placement(place, align=TextEntityAlignment[ALIGNED[align]])
    assert tags(added(ours)) == tags(theirs)


@given(st.lists(POINTS, min_size=3, max_size=6, unique=True), st.booleans())
def test_a_polyline_is_written_as_ezdxf_writes_it(corners, closed):
    theirs = SPACE.add_lwpolyline(corners, "xy", close=closed, dxfattribs={"layer": "THIN", "flags": 128})
    assert tags(added(Polyline.through(corners + corners[:closed], "THIN"))) == tags(theirs)
