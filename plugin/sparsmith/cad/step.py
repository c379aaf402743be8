"""STEP files, always in mm."""

import codecs
import errno
import io
import math
import re
from collections.abc import Sequence
from pathlib import Path

import cadquery as cq
from OCP.BRep import BRep_Builder, BRep_Tool
from OCP.BRepBuilderAPI import BRepBuilderAPI_Sewing, BRepBuilderAPI_Transform
from OCP.IFSelect import IFSelect_RetDone
from OCP.Interface import Interface_Static
from OCP.Message import Message, Message_Gravity
from OCP.STEPCAFControl import STEPCAFControl_Writer
from OCP.STEPControl import STEPControl_AsIs, STEPControl_Reader
from OCP.TCollection import TCollection_ExtendedString
from OCP.TDataStd import TDataStd_Name
from OCP.TDF import TDF_Label
from OCP.TDocStd import TDocStd_Document
from OCP.TopLoc import TopLoc_Location
from OCP.TopoDS import TopoDS_Shell
from OCP.XCAFDoc import XCAFDoc_ColorSurf, XCAFDoc_DocumentTool

from sparsmith import limits
from sparsmith.cad.interference import Surface
from sparsmith.cad.model import Model, Part, Placed
from sparsmith.design.text import read_bytes
from sparsmith.errors import DesignError, GeometryError

_LAST_LINE = b"END-ISO-10303-21;"
# The kernel breaks a long name into lines, even between the bytes of one letter.
_NOT_ASCII = re.compile(rb"[\x80-\xff](?:[\r\n]*[\x80-\xff])*")
_SEAM = 0.01
"""mm. Surfaces whose edges are as near as this are joined."""


def _in_millimetres() -> None:
    """The kernel's unit is a setting of the whole process, which other code may have changed."""
    Interface_Static.SetCVal_s("xstep.cascade.unit", "MM")
    Interface_Static.SetCVal_s("write.step.unit", "MM")
    # Its statistics and complaints would otherwise go to standard output.
    for printer in Message.DefaultMessenger_s().Printers():
        printer.SetTraceLevel(Message_Gravity(Message_Gravity.Message_Fail.value + 1))


def _escaped(found: re.Match[bytes]) -> bytes:
    """ISO 10303-21 writes letters outside ASCII as four hexadecimal digits, or eight. The kernel does not."""
    letters = found[0].translate(None, b"\r\n").decode("utf-8", "replace")
    size, encoding = (4, "utf-32-be") if max(letters) > "\uffff" else (2, "utf-16-be")
    return f"\\X{size}\\{letters.encode(encoding).hex().upper()}\\X0\\".encode()


class _Document:
    """Named, coloured solids on their way into one file."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self.document = TDocStd_Document(TCollection_ExtendedString("XmlOcaf"))
        XCAFDoc_DocumentTool.SetLengthUnit_s(self.document, 0.001)
        self.shapes = XCAFDoc_DocumentTool.ShapeTool_s(self.document.Main())

    @staticmethod
    def named(label: TDF_Label, name: str) -> TDF_Label:
        TDataStd_Name.Set_s(label, TCollection_ExtendedString(name, True))
        return label

    def add(self, part: Part) -> TDF_Label:
        solid = part.solid.wrapped
        if not solid.Location().IsIdentity():
            # The writer drops the colour of a solid that carries a location of its own.
            bare = solid.Located(TopLoc_Location())
            solid = BRepBuilderAPI_Transform(bare, solid.Location().Transformation(), True).Shape()
        label = self.shapes.NewShape()
        self.shapes.SetShape(label, solid)
        colour = cq.Color(*self.model.colours[part]).wrapped
        XCAFDoc_DocumentTool.ColorTool_s(self.document.Main()).SetColor(label, colour, XCAFDoc_ColorSurf)
        return self.named(label, self.model.names[part])

    def write(self, path: Path, compact: bool = False) -> None:
        self.shapes.UpdateAssemblies()
        writer = STEPCAFControl_Writer()
        _in_millimetres()
        Interface_Static.SetIVal_s("write.surfacecurve.mode", int(not compact))
        if not writer.Transfer(self.document, STEPControl_AsIs):
            raise GeometryError(f"The CAD kernel could not translate {path.name} to STEP.")
        content = path.read_bytes() if writer.Write(str(path)) == IFSelect_RetDone else b""
        if _LAST_LINE not in content[-64:]:
            raise OSError(errno.EIO, "the file could not be written in full; is the disk full?", str(path))
        if not content.isascii():
            path.write_bytes(_NOT_ASCII.sub(_escaped, content))


def write_part(model: Model, part: Part, path: Path) -> None:
    """One part, in its own axes."""
    document = _Document(model)
    document.add(part)
    document.write(path)


def write_assembly(
    model: Model, placed: Sequence[Placed], name: str, path: Path, compact: bool = False
) -> None:
    """An assembly in which each distinct part is stored once.

    A `compact` file is half as large: it leaves out the edges' curves on their faces, which readers work out.
    """
    document = _Document(model)
    root = document.named(document.shapes.NewShape(), name)
    labels = {part: document.add(part) for part in dict.fromkeys(item.part for item in placed)}
    for item, label in zip(placed, model.labels(placed, name), strict=True):
        instance = document.shapes.AddComponent(root, labels[item.part], item.location.wrapped)
        document.named(instance, label)
    document.write(path, compact)


def read_shape(path: Path) -> cq.Shape:
    """All that is in a user's STEP file, in mm whatever unit it was saved in."""
    content = read_bytes(path, limits.STEP_BYTES).removeprefix(codecs.BOM_UTF8)
    if _LAST_LINE not in content[-4096:].upper():
        raise DesignError("", "is not a complete STEP file", "Export it again as STEP (AP214).", file=path)
    reader = STEPControl_Reader()
    _in_millimetres()
    if reader.ReadStream("solids", io.BytesIO(content)) == IFSelect_RetDone and reader.TransferRoots():
        return cq.Shape.cast(reader.OneShape())
    return cq.Compound.makeCompound([])


def read_step(path: Path) -> list[cq.Solid]:
    """The solids of a user's STEP file."""
    solids = read_shape(path).Solids()
    if not solids:
        raise DesignError("", "holds no solid", "Export closed solids, not surfaces or a mesh.", file=path)
    return solids


def loose_faces(shape: cq.Shape) -> list[cq.Face]:
    """The faces that belong to no solid."""
    bound = {face for solid in shape.Solids() for face in solid.Faces()}
    return [face for face in shape.Faces() if face not in bound]


def _shell(face: cq.Face) -> cq.Shell:
    shell, builder = TopoDS_Shell(), BRep_Builder()
    builder.MakeShell(shell)
    builder.Add(shell, face.wrapped)
    return cq.Shell(shell)


def _enclosed(faces: Sequence[cq.Face]) -> tuple[list[cq.Solid], list[cq.Face]]:
    """The spaces that surfaces close in, and the faces that close nothing."""
    if not faces:
        return [], []
    sewing = BRepBuilderAPI_Sewing(_SEAM)
    for face in faces:
        sewing.Add(face.wrapped)
    sewing.Perform()
    sewn = cq.Shape.cast(sewing.SewedShape())
    # A face that is closed in itself, such as a sphere, comes back without a shell.
    joined = {face for shell in sewn.Shells() for face in shell.Faces()}
    shells = [*sewn.Shells(), *(_shell(face) for face in sewn.Faces() if face not in joined)]
    closed = (shell for shell in shells if BRep_Tool.IsClosed_s(shell.wrapped))
    solids = [solid for solid in map(cq.Solid.makeSolid, closed) if solid.isValid()]
    return solids, loose_faces(cq.Compound.makeCompound([sewn, *solids]))


def read_keep_out(path: Path) -> list[Placed]:
    """A design's `keep_out`, for `overlaps`: its solids, what its surfaces close in, and open surfaces."""
    try:
        shape = read_shape(path)
    except DesignError as error:
        raise DesignError("keep_out", error.problem, error.remedy, path.name) from None
    if not shape.Faces() or any(BRep_Tool.Surface_s(face.wrapped) is None for face in shape.Faces()):
        problem = "holds a mesh" if shape.Faces() else "holds no solid and no surface"
        raise DesignError("keep_out", problem, "Export solids or surfaces, not lines or a mesh.", path.name)
    enclosed, faces = _enclosed(loose_faces(shape))
    anything = (0, math.inf)
    parts = [
        Part(f"keep-out {number}", solid, "", 1.0, anything, made=False)
        for number, solid in enumerate([*shape.Solids(), *enclosed], 1)
    ]
    parts += [
        Surface(f"keep-out surface {number}", face, "", 1.0, anything, made=False)
        for number, face in enumerate(faces, 1)
    ]
    return [Placed(part) for part in parts]
