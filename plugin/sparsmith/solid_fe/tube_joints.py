"""From a tube joint as the hand method sees it to its body, and to the load at which that method fails it."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from sparsmith.joints.tube_cluster import Reinforcement
from sparsmith.joints.tube_joint import TubeJoint, Welding, root_mode
from sparsmith.solid_fe.mesh import Floats, Material, vector
from sparsmith.solid_fe.tube_parts import Cap, Gusset, Sleeve, Stub
from sparsmith.solid_fe.tubes import TubeCluster
from sparsmith.strength import tubes
from sparsmith.strength.tube_joints import CAP_LOAD, CAP_STRENGTH


def _usage(fitted: Reinforcement, welding: Welding, caps: Floats) -> Floats:
    """(nodes, cases): of the joint, its cap, or a tube's section beside its weld, as a stub column too."""
    cluster, joint = fitted.cluster, TubeJoint(fitted, welding)
    size = {"D": cluster.od[..., None], "t": cluster.wall[..., None]}
    section = {"A": tubes.AREA(**size), "W": tubes.SECTION_MODULUS(**size)}
    torque = np.sqrt(np.maximum((cluster.moments**2).sum(axis=-1) - cluster.bending**2, 0))
    shear = np.sqrt(np.maximum((cluster.forces**2).sum(axis=-1) - cluster.tension**2, 0))
    stress = tubes.COMBINED_STRESS(
        sigma=tubes.NORMAL_STRESS(N=cluster.tension, M=cluster.bending, **section),
        tau=tubes.SHEAR_STRESS(T=torque, V=shear, **section),
    )
    own = stress / welding.strength(size["t"], "weld_strength").values
    own = np.maximum(
        own, -cluster.tension / section["A"] / welding.strength(size["t"], "yield_strength").values
    )
    pressed = CAP_LOAD(N=cluster.tension, M=cluster.bending, D=size["D"]) * cluster.on_cap[..., None]
    plate = np.where(caps > 0, caps, size["t"][:, 0, 0])[:, None, None]
    cap = CAP_STRENGTH(Fty_w=welding.strength(plate, "weld_yield").values, t=plate)
    own = np.maximum(own, pressed.sum(axis=1, keepdims=True) / cap)
    ends = root_mode(cluster, welding, cluster.landings).usage
    return np.asarray(np.max([joint.wall.usage[0], joint.mitre.usage[0], ends, own], axis=(0, 2)))


def hand_factors(fitted: Reinforcement, welding: Welding, caps: Sequence[float]) -> Floats:
    """(nodes, cases): the factor on all loads at which the hand method fails each joint.

    It is not one plus the margin, since the chord's own stress weakens its wall as the loads rise. `caps`
    has the thickness of each node's cap, or zero.
    """
    cluster = fitted.cluster
    low, high = (np.full(cluster.tension[:, 0].shape, bound) for bound in (1e-3, 1e3))
    for _ in range(18):
        middle = np.sqrt(low * high)
        scale = middle[:, None, :, None]
        # The body gets no moment of unknown direction, so neither does the hand method.
        scaled = replace(
            cluster, forces=cluster.forces * scale, moments=cluster.moments * scale, either_way=None
        )
        holds = _usage(replace(fitted, cluster=scaled), welding, np.array(caps)) <= 1
        low, high = np.where(holds, middle, low), np.where(holds, high, middle)
    return low


def tube_body(
    fitted: Reinforcement,
    welding: Welding,
    row: int,
    case: int,
    *,
    scale: float,
    lengths: Sequence[float],
    overhang: float,
    clips: Sequence[float] = (),
    cap: float = 0.0,
) -> TubeCluster:
    """One node, with its loads times `scale`. `lengths` are the tubes', `clips` the gussets'."""
    cluster = fitted.cluster

    def metal(thickness: float, welded: bool = True) -> Material:
        return Material.of(welding.metal_of(thickness), welded=welded)

    sizes = zip(cluster.od[row].tolist(), cluster.wall[row].tolist(), lengths, strict=True)
    stubs = [
        Stub(
            vector(cluster.headings[row, tube]),
            *(od, wall, round(float(length), 6), metal(wall, welded=False), metal(wall)),
            vector(scale * cluster.forces[row, tube, case]),
            vector(scale * cluster.moments[row, tube, case]),
        )
        for tube, (od, wall, length) in enumerate(sizes)
    ]
    wall, (ahead, behind) = float(fitted.sleeve[0, row]), fitted.sleeve_lengths[0, row].tolist()
    plates = zip(
        *(
            each.tolist()
            for each in (fitted.first[row], fitted.second[row], fitted.leg[0, row], fitted.plate[0, row])
        ),
        strict=True,
    )
    gussets = [
        Gusset(first, second, leg, clip, plate, metal(plate))
        for (first, second, leg, plate), clip in zip([each for each in plates if each[2]], clips, strict=True)
    ]
    sleeve = Sleeve(wall, (ahead, behind), metal(wall)) if wall else None
    return TubeCluster(
        stubs, bool(cluster.paired[row]), overhang, sleeve, gussets, Cap(cap, metal(cap)) if cap else None
    )
