"""Lines, polylines and texts that write their own tags, which are those that ezdxf's would write.

They make up most of a sheet. ezdxf validates and looks up every attribute that each could have, which
is slow. A file that is read back has ezdxf's own entities.
"""

from collections.abc import Sequence
from typing import Self

from ezdxf.entities.dxfgfx import DXFGraphic
from ezdxf.lldxf.tagwriter import AbstractTagWriter

Pair = tuple[float, float]

_ACROSS = {"left": "", "centre": " 72\n1\n", "right": " 72\n2\n"}


def _point(code: int, point: Pair) -> str:
    return f" {code}\n{point[0]}\n {code + 10}\n{point[1]}\n {code + 20}\n0.0\n"


class _Written(DXFGraphic):
    """For the model space and for blocks: it has no tag that puts it into a paper space."""

    tags = ""

    @classmethod
    def _on(cls, layer: str, tags: str) -> Self:
        entity = cls()
        entity.tags = f"100\nAcDbEntity\n  8\n{layer}\n{tags}"
        return entity

    def export_entity(self, tagwriter: AbstractTagWriter) -> None:
        tagwriter.write_str(self.tags)


class Line(_Written):
    DXFTYPE = "LINE"

    @classmethod
    def between(cls, start: Pair, end: Pair, layer: str) -> Self:
        return cls._on(layer, f"100\nAcDbLine\n{_point(10, start)}{_point(11, end)}")


class Polyline(_Written):
    DXFTYPE = "LWPOLYLINE"

    @classmethod
    def through(cls, points: Sequence[Pair], layer: str) -> Self:
        """It is closed if it ends where it starts."""
        closed = points[0] == points[-1]
        corners = points[:-1] if closed else points
        # Without the flag 128, dashes start anew at each vertex, and a curve looks solid.
        head = f"100\nAcDbPolyline\n 90\n{len(corners)}\n 70\n{128 + closed}\n"
        return cls._on(layer, head + "".join(f" 10\n{x}\n 20\n{y}\n" for x, y in corners))


class Lettering(_Written):
    DXFTYPE = "TEXT"

    @classmethod
    def at(
        cls,
        place: Pair,
        text: str,
        layer: str,
        *,
        height: float,
        angle: float,
        align: str,
        style: str,
        width: float,
    ) -> Self:
        """`text` must be one line, escaped already. `angle` is in degrees."""
        turned = f" 50\n{angle}\n" if angle else ""
        return cls._on(
            layer,
            f"100\nAcDbText\n{_point(10, place)} 40\n{float(height)}\n  1\n{text}\n{turned}  7\n{style}\n"
            f" 41\n{width}\n{_ACROSS[align]}{_point(11, place)}100\nAcDbText\n",
        )
