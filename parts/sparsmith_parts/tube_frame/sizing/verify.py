"""Second routes to the frame's forces, displacements, stresses and buckling factor."""

from collections.abc import Iterator

import numpy as np

from sparsmith.extend import Verification
from sparsmith.solvers.frame_buckling import pieces_needed, subdivided_buckling_factor
from sparsmith.solvers.frame_matrices import Floats
from sparsmith.strength import tubes
from sparsmith_parts.tube_frame.sizing.sized import SizedFrame

_ROUND_OFF = 1e-6
# Far above ultimate load, tubes in tension act as taut strings, which a few cubic elements cannot follow.
_REMOTE_BUCKLING = 50


def verifications(sized: SizedFrame) -> Iterator[Verification]:
    """Each is taken in the case, and at the place, where it comes out worst."""
    yield from _equilibrium(sized)
    area, inertia = _integrated_sections(sized)
    yield _energy(sized, area, inertia)
    yield _fibres(sized, area, inertia)
    factor, case = sized.elastic_buckling
    if factor < _REMOTE_BUCKLING:
        frame, axial = sized.layout.frame, sized.forces.ultimate_axial[case]
        # Too low a factor would ask for too few elements, which err high, so that cannot hide it.
        pieces = pieces_needed(frame, sized.sections, factor * axial)
        fine = subdivided_buckling_factor(frame, sized.sections, axial, pieces)
        method = "stability functions against an eigenvalue analysis with up to four cubic elements a tube"
        yield Verification.relative("Elastic buckling factor of the frame", factor, fine, 0.03, "", method)


def _equilibrium(sized: SizedFrame) -> Iterator[Verification]:
    frame, loads = sized.layout.frame, sized.loads
    arms = frame.points - frame.points.mean(axis=0)
    span = float(np.linalg.norm(arms, axis=1).max())
    force = _ROUND_OFF * float(max(np.abs(loads[..., :3]).max(), np.abs(loads[..., 3:]).max() / span))
    outer = loads + sized.solution.reactions
    moments = (outer[..., 3:] + np.cross(arms, outer[..., :3])).sum(axis=1)
    at_nodes = outer.swapaxes(0, 1).copy()
    of_tubes = sized.on_nodes.copy()
    of_tubes[..., 3:] += np.cross(frame.offsets, of_tubes[..., :3])
    np.add.at(at_nodes, frame.members, np.moveaxis(of_tubes, 0, 2))
    whole, each = "sum of the loads and reactions", "sum of the loads, reactions and tube end forces"
    for name, residual, tolerance, unit, method in (
        ("Equilibrium of forces", outer[..., :3].sum(axis=1), force, "N", whole),
        ("Equilibrium of moments", moments, force * span, "N·mm", whole),
        ("Equilibrium of each node, forces", at_nodes[..., :3], force, "N", each),
        ("Equilibrium of each node, moments", at_nodes[..., 3:], force * span, "N·mm", each),
    ):
        yield Verification(name, float(np.abs(residual).max()), 0.0, tolerance, unit, f"{method}; worst case")


def _integrated_sections(sized: SizedFrame) -> tuple[Floats, Floats]:
    """Area and second moment by Gauss quadrature through the wall."""
    places = np.array([-1, 1]) / np.sqrt(3)
    od, wall = sized.tubing.od[:, None], sized.tubing.wall[:, None]
    radii = (od - wall + wall * places) / 2
    rings = np.pi * radii * wall
    return rings.sum(axis=1), (rings * radii**2 / 2).sum(axis=1)


def _energy(sized: SizedFrame, area: Floats, inertia: Floats) -> Verification:
    metal, ends = sized.layout.metal, sized.solution.end_forces
    start, end = ends[..., 0, :], ends[..., 1, :]
    bending = ((start**2 + start * end + end**2)[..., 4:]).sum(axis=-1) / 3
    per_length = (start[..., 0] ** 2 / area + bending / inertia) / metal.modulus
    per_length += start[..., 3] ** 2 / (2 * inertia * metal.shear_modulus)
    strain = per_length @ sized.layout.frame.lengths / 2
    work = (sized.loads * sized.solution.displacements).sum(axis=(1, 2)) / 2
    case = int((np.abs(work - strain) / np.maximum(strain, 1e-300)).argmax())
    method = "work of the loads against the strain energy of the section forces; worst case"
    return Verification.relative(
        "Work and strain energy", work[case].item(), strain[case].item(), 1e-5, "N·mm", method
    )


def _fibres(sized: SizedFrame, area: Floats, inertia: Floats) -> Verification:
    size, ends = {"D": sized.tubing.od, "t": sized.tubing.wall}, sized.solution.end_forces
    moment = np.linalg.norm(ends[..., 4:], axis=-1).max(axis=-1)
    peak = tubes.NORMAL_STRESS(
        N=ends[..., 0, 0], M=moment, A=tubes.AREA(**size), W=tubes.SECTION_MODULUS(**size)
    )
    case, tube = divmod(int(peak.argmax()), len(area))
    angles = np.radians(np.arange(360))
    y, z = sized.sizes[tube].od / 2 * np.array([np.cos(angles), np.sin(angles)])
    axial, _, _, _, about_y, about_z = ends[case, tube].T[:, :, None]
    fibres = np.abs(axial / area[tube] + (about_y * z - about_z * y) / inertia[tube])
    name = f"Highest normal stress, in {sized.layout.tubes[tube]}"
    method = "section modulus against 360 fibres of a numerically integrated section"
    return Verification.relative(name, float(peak[case, tube]), float(fibres.max()), 1e-4, "MPa", method)
