"""Round tubes welded to one another at a node: T, Y, X and K joints, overlaps, clusters in space, and knees.

No joint is sorted into a kind. In each case a brace's load is split by where it goes: into a brace beside it
(K), along the chord as shear (T), or across the chord (X). Its neighbours' loads then add to its own. So the
checks change smoothly with the loads, and a further tube can switch none of them off.

Terms are on (options, nodes, tubes, cases), in the arrays of `tube_cluster`.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from sparsmith.catalog.metals import Metal
from sparsmith.joints.tube_cluster import (
    STRAIGHT,
    Cluster,
    Flags,
    Floats,
    Integers,
    Reinforcement,
    cross,
    dot,
)
from sparsmith.sizing.columns import column_stress
from sparsmith.sizing.modes import UNITY, Mode
from sparsmith.sizing.terms import Operand, Term, derive, either, evaluate, known, renamed
from sparsmith.strength import tube_joints as rules
from sparsmith.strength import tubes

WALL_METHOD = "Chord face and punching (EN 1993-1-8), split into K, T and X"
MITRE_METHOD = "Plastic strength of a mitre"
ROOT_METHOD = "The wall that ends on other braces carries only what theirs can"
GUSSET_METHOD = "A strut across the crotch, up to the force that dents either tube"

_OPPOSED, _OPPOSED_IF_BALANCED = 0.5, 0.22
"""What a brace a quarter turn away, and loaded the other way, adds of its own ratio.

It ovalises the chord in the same sense. With equal loads the first gives 0.67, EN 1993-1-8's factor for XX
joints as recalled. The second gives 0.82 for KK joints, whose 0.9 would leave no reserve in solid FE.
"""
_STIFF_IF_OPEN = 0.7
"""The stiffness that the wall keeps at an open end, as a coped knee showed in shell FE."""
_WELDED_IF_SHARP = 0.75
"""The share of a tube's end that counts as welded where no torch reaches into the crotch. Assumed."""


@dataclass(frozen=True)
class Welding:
    """`metal_of` gives the metal in a thickness. Crotches under `least_angle` are not counted as welded.

    `factor` is on the whole of each check, like a fitting factor.
    """

    cases: Sequence[str]
    metal_of: Callable[[float], Metal]
    least_angle: float
    factor: float = 1.0

    def mode(self, name: str, ratio: Term, method: str, where: Flags) -> Mode:
        if self.factor != 1:
            ratio = derive("R_u = k_j * R", "", "With the joint factor", k_j=self.factor, R=ratio)
        return Mode("", name, self.cases, ratio, UNITY, method, where[..., None])

    def strength(self, thickness: Floats, key: str) -> Term:
        each, places = np.unique(thickness, return_inverse=True)
        values = np.array([getattr(self.metal_of(one), key) for one in each.tolist()])
        return Term(
            values[places].reshape(thickness.shape), lambda at: self.metal_of(at(thickness)).step(key)
        )

    def design_yield(self, thickness: Floats) -> Term:
        """Strong steels are less ductile, so they count for less."""
        strength = self.strength(thickness, "weld_yield")
        factor = np.where(strength.values > 460, 0.8, np.where(strength.values > 355, 0.9, 1.0))
        factor_term = known(
            "k_m",
            factor,
            "",
            "Less for a strong steel",
            "EN 1993-1-8 and 1-12: 0.9 above 355 MPa, 0.8 above 460 MPa",
        )
        return derive(
            "f_y = k_m * Fty_w", "MPa", "Yield strength that counts", k_m=factor_term, Fty_w=strength
        )


class Resistances(NamedTuple):
    """Of a chord's wall under one brace. `punching` is infinite for a brace too wide to punch through."""

    as_t: Term
    as_x: Term
    as_k: Term
    punching: Term
    in_plane: Term
    out_of_plane: Term
    twisting: Term


def resistances(
    *,
    chord: Floats,
    wall: Floats,
    brace: Floats,
    sine: Floats,
    gap: Floats,
    strength: Operand,
    studied: Flags | None = None,
    brace_wall: Floats | None = None,
    pulled: Flags | None = None,
    **factors: Operand,
) -> Resistances:
    """`chord` and `brace` are diameters. `factors` are k_p for the chord's stress and k_e for its length.

    Where the joint is of a kind and a steel that solid FE has `studied`, a thin wall gains on the code.
    With a `brace_wall`, the brace is as wide as the toes of its weld. One that has `pulled` on the wall keeps
    its gain however narrow it is.
    """
    sizes: dict[str, Operand] = {"D": chord, "t": wall, "d": brace, "s": sine, "f_y": strength}
    if brace_wall is not None:
        sizes["d"] = evaluate(rules.FOOTPRINT, t_b=brace_wall, **sizes)
    ratios = {"b": evaluate(rules.DIAMETER_RATIO, **sizes), "g": evaluate(rules.WALL_RATIO, **sizes)}
    load = evaluate(rules.WALL_LOAD, t_e=evaluate(rules.EFFECTIVE_WALL, **sizes), **sizes, **factors)

    def with_gain(gain: float, exempt: Flags | None = None) -> dict[str, Operand]:
        gained = load
        if gain and studied is not None and (where := studied & (chord > 20 * wall)).any():
            kept = evaluate(rules.WIDE_ENOUGH, b=ratios["b"])
            if exempt is not None:
                kept = either(exempt, known("k_b", 1.0, "", "A pulled wall keeps all of its gain"), kept)
            thin = evaluate(rules.THIN_WALL_LOAD, B=load, k_t=gain, k_b=kept, D=chord, t=wall)
            gained = either(where, thin, load)
        return {"B": gained, "d": sizes["d"], **ratios}

    alone = with_gain(rules.THIN_GAINS[0], pulled)
    balanced, bent, face = map(with_gain, rules.THIN_GAINS[1:])
    shear: dict[str, Operand] = {"q": evaluate(rules.WALL_SHEAR, **sizes), "d": sizes["d"], "s": sine}
    punches = brace <= chord - 2 * wall

    def lesser(of_face: Term, of_punching: Term) -> Term:
        return either(punches & (of_punching.values < of_face.values), of_punching, of_face)

    as_t = evaluate(rules.T_FORCE, **alone)
    punching = evaluate(rules.PUNCHING_FORCE, **shear)
    return Resistances(
        as_t,
        evaluate(rules.X_FORCE, N_T=as_t, **alone),
        evaluate(rules.K_FORCE, k_g=evaluate(rules.GAP_FACTOR, gap=gap, t=wall, **ratios), **balanced),
        Term(np.where(punches, punching.values, np.inf), punching.step),
        lesser(evaluate(rules.IN_PLANE_MOMENT, **bent), evaluate(rules.PUNCHING_IN_PLANE, **shear)),
        lesser(evaluate(rules.OUT_OF_PLANE_MOMENT, **face), evaluate(rules.PUNCHING_OUT_OF_PLANE, **shear)),
        evaluate(rules.TWISTING, **shear),
    )


def _stress_factor(
    od: Floats, wall: Floats, strength: Term, tension: Floats, moment: Floats, plastic: Flags | None = None
) -> Term:
    """k_p of a tube with that load. Where it is `plastic`, a stocky one counts its reserve in bending."""
    direct, modulus = tension / tubes.AREA(D=od, t=wall), tubes.SECTION_MODULUS(D=od, t=wall)
    if plastic is not None:
        modulus = modulus + plastic * rules.PLASTIC_SHARE(D=od, t=wall) * ((od - wall) ** 2 * wall - modulus)
    pressed = np.maximum(moment / modulus - direct, 0) / strength.values
    return evaluate(
        rules.CHORD_STRESS,
        n_c=known("n_c", pressed, "", "Compression in that wall, from force and moment, over yield"),
        n_t=known("n_t", np.maximum(direct, 0) / strength.values, "", "Its axial tension, over yield"),
    )


def _applied(symbol: str, values: Floats, unit: str, title: str) -> Term:
    return known(symbol, np.abs(values), unit, title, "frame analysis, at ultimate load")


def _larger(first: Floats, second: Floats) -> Floats:
    return np.where(np.abs(first) >= np.abs(second), first, second)


def root_mode(cluster: Cluster, welding: Welding, landings: Floats) -> Mode:
    """The end of each tube that lies on other braces, carries others, or has a crotch too sharp to weld.

    `landings` is as in `Cluster`. The wall that reaches the chord counts in full. The rest counts as far as
    the brace under it would carry the whole tube in a Y joint. No sleeve or gusset helps here.
    """
    od, wall, tension = cluster.od[..., None], cluster.wall[..., None], cluster.tension
    area, modulus = evaluate(tubes.AREA, D=od, t=wall), evaluate(tubes.SECTION_MODULUS, D=od, t=wall)
    strength = welding.strength(wall, "weld_strength")
    host = resistances(
        chord=cluster.od[:, None],
        wall=cluster.wall[:, None],
        brace=od,
        sine=np.maximum(np.sin(np.radians(cluster.angles)), rules.FLATTEST_SINE),
        gap=np.zeros(()),
        strength=welding.design_yield(cluster.wall[:, None]),
        k_p=1.0,
        k_e=1.0,
    )
    softened = _stress_factor(od, wall, welding.strength(wall, "weld_yield"), tension, cluster.bending).values
    seated = 1 - landings.sum(axis=-1, keepdims=True)

    def share(symbol: str, load: str, first: Term, second: Term, section: Term) -> Term:
        carried = np.minimum(np.minimum(first.values, second.values) / (section.values * strength.values), 1)
        title = f"Share of the tube's {load} strength that its seat carries"
        source = lambda at: f"{100 * (1 - at(seated)):.0f} % of its wall ends on other braces"  # noqa: E731
        return known(symbol, seated + (landings * carried) @ softened, "", title, source)

    # What another tube puts on this one runs down this one's wall, as far as it is along it.
    passed_on = dot(np.einsum("rij,ricx->rjcx", landings, cluster.forces), cluster.headings[:, :, None])
    sharp = np.tril(cluster.angles < welding.least_angle - 1e-6, -1).sum(axis=-1, keepdims=True) > 0
    own = derive(
        "R_r = (N / (e_N * A) + N_c / A + M / (e_M * W)) / (k_c * Ftu_w)",
        "",
        "Stress at the tube's end, over its strength",
        N=_applied("N", tension, "N", "Axial force"),
        N_c=_applied("N_c", _larger(tension + passed_on, tension) - tension, "N", "More, from tubes on it"),
        M=_applied("M", cluster.bending, "N·mm", "Moment"),
        e_N=share("e_N", "axial", host.as_t, host.punching, area),
        e_M=share("e_M", "bending", host.in_plane, host.out_of_plane, modulus),
        k_c=known("k_c", np.where(sharp, _WELDED_IF_SHARP, 1.0), "", "Share of the end that can be welded"),
        A=area,
        W=modulus,
        Ftu_w=strength,
    )
    shared = landings @ landings.swapaxes(1, 2) * (1 - np.eye(landings.shape[-1]))
    others = known("R_n", shared @ own.values, "", "The same of other tubes, as far as they share its seat")
    ratio = derive("R = R_r + R_n", "", "Together", R_r=own, R_n=others)
    involved = sharp[..., 0] | landings.any(axis=1) | landings.any(axis=2)
    return welding.mode("overlapping ends", ratio, ROOT_METHOD, involved)


def flexibilities(cluster: Cluster) -> tuple[Floats, Floats]:
    """(nodes, tubes): each end's turn per moment, times the modulus, in its plane and out of it."""
    size = {"D": cluster.od[:, :1], "t": cluster.chord_wall[:, None]}
    ratio = rules.DIAMETER_RATIO(d=cluster.od, **size)
    is_open = ~cluster.paired[:, None] & ~cluster.on_cap.any(axis=1, keepdims=True)
    braces = cluster.on_wall / np.where(is_open, _STIFF_IF_OPEN, 1)
    angle = np.minimum(cluster.angles[:, 0, 1:2], STRAIGHT)
    bend = (size["D"] - size["t"]) * (1 + np.tan(np.radians(angle / 2))) / 4
    mitre = rules.MITRE_GIVE(R=bend, theta=angle, I=tubes.INERTIA(**size), **size)
    half = mitre / 2 * (cluster.is_chord & cluster.is_bent)
    return (
        braces * rules.IN_PLANE_GIVE(b=ratio, **size) + half,
        braces * rules.OUT_OF_PLANE_GIVE(b=ratio, **size) + half,
    )


def seat_mode(cluster: Cluster, ends_free: Flags) -> Mode:
    """(nodes, 2, 1): a chord that `ends_free`, at the far end of either tube, must reach past its braces."""
    where = cluster.is_chord[:, :2] & ends_free[:, :2] & cluster.is_brace.any(axis=1, keepdims=True)
    return _room("room for the braces", cluster.footprints, cluster.reach[:, :2], where)


class _Paths(NamedTuple):
    """Where each brace's load goes, as shares that add up to 1."""

    as_k: Floats
    as_t: Floats
    as_x: Floats


@dataclass(frozen=True, eq=False)
class TubeJoint:
    """The modes that reinforcement can mend, for each of its options. They have no item yet."""

    fitted: Reinforcement
    welding: Welding

    @property
    def cluster(self) -> Cluster:
        return self.fitted.cluster

    # The chord's wall under the braces.

    @cached_property
    def _around(self) -> Floats:
        """(nodes, tubes, tubes): the cosine of the turn about the chord from each brace to each other."""
        return np.asarray(self.cluster.radials @ self.cluster.radials.swapaxes(1, 2))

    @cached_property
    def _others(self) -> Flags:
        return np.asarray((self.cluster.on_wall > 0)[:, None] & ~np.eye(self.cluster.od.shape[1], dtype=bool))

    @cached_property
    def _beside(self) -> Floats:
        """How far two braces stand on one patch of wall. From 60° apart the code takes each by itself."""
        return np.asarray(np.maximum(2 * self._around - 1, 0) * self._others)

    @cached_property
    def _sine(self) -> Floats:
        return np.maximum(np.sin(np.radians(self.cluster.lean)), rules.FLATTEST_SINE)[..., None]

    @cached_property
    def _pull(self) -> Floats:
        """What each brace pulls off the wall. One that lies flatter than 30° pulls as if it stood at 30°."""
        cluster = self.cluster
        raised = self._sine - np.sin(np.radians(cluster.lean))[..., None]
        pull = dot(cluster.forces, cluster.radials[:, :, None]) + raised * cluster.tension
        return np.asarray(pull * cluster.on_wall[..., None])

    def _by_sense(self, weights: Floats, values: Floats) -> tuple[Floats, Floats]:
        """Weighted sums over the braces that act in each brace's own sense, and over those against it."""
        pulls = self._pull > 0
        pulling, pushing = weights @ (values * pulls), weights @ (values * ~pulls)
        return np.where(pulls, pulling, pushing), np.where(pulls, pushing, pulling)

    @cached_property
    def _paths(self) -> _Paths:
        """What the chord's shear does not take away crosses it: to a brace, a support or a load beyond."""
        cluster, size = self.cluster, np.abs(self._pull)
        along_with, against = self._by_sense(self._beside, size)
        whole = np.maximum(size + along_with, 1e-30)
        as_k = np.minimum(against / whole, 1)
        of_chord = (cluster.forces * (1 - cluster.on_wall)[..., None, None]).sum(axis=1, keepdims=True)
        shear = -dot(of_chord, cluster.radials[:, :, None]) * np.sign(self._pull)
        as_t = np.clip(shear / whole, 0, 1 - as_k)
        return _Paths(as_k, as_t, 1 - as_k - as_t)

    @cached_property
    def _chord_load(self) -> tuple[Floats, Floats]:
        """The tension and moment that run on past the braces. The formulas allow for what those put in."""
        cluster = self.cluster
        near_side = (cluster.is_brace | (np.arange(cluster.od.shape[1]) == 0))[..., None, None]
        before = cluster.tension[:, :1]
        beyond = dot((cluster.forces * near_side).sum(axis=1, keepdims=True), cluster.axis[:, :, None])
        tension = np.clip(beyond, np.minimum(before, 0), np.maximum(before, 0))
        left = cross((cluster.moments * near_side).sum(axis=1, keepdims=True), cluster.axis[:, :, None])
        through = cluster.bending[:, :2].max(axis=1, keepdims=True)
        return tension, np.where(
            cluster.paired[:, None, None], through, cluster.at_worst(np.sqrt(dot(left, left)))[:, :1]
        )

    @cached_property
    def _resistances(self) -> Resistances:
        cluster, fitted = self.cluster, self.fitted
        chord = fitted.od[..., :1, None]
        wall = np.where(fitted.sleeve > 0, fitted.sleeve, cluster.chord_wall)[..., None, None]
        # A cap holds the chord's end as round as more tube would.
        open_end = np.where(
            cluster.on_cap.any(axis=1, keepdims=True), rules.SPREAD * chord[..., 0], cluster.od / 2
        )
        behind = np.where(cluster.paired[:, None], cluster.reach[:, 1:2], open_end)
        length = evaluate(rules.END_FACTOR, l_1=cluster.reach[:, :1, None], l_2=behind[..., None], D=chord)

        middle = np.cos(np.radians(cluster.lean))[..., None] / self._sine * chord / 2
        half = cluster.od[..., None] / (2 * self._sine)
        gaps = np.abs(middle - middle.swapaxes(-1, -2)) - half - half.swapaxes(-1, -2)
        # The widest gap is the weakest, whichever brace does the balancing.
        gap = np.where(self._beside > 0, gaps, -half).max(axis=-1, keepdims=True)
        yielding, (weakest, strongest) = self.welding.strength(wall, "weld_yield"), rules.STUDIED_YIELD
        is_studied = np.asarray((yielding.values > weakest) & (yielding.values <= strongest))
        return resistances(
            chord=chord,
            wall=wall,
            brace=cluster.od[..., None],
            sine=self._sine,
            gap=gap,
            strength=self.welding.design_yield(wall),
            studied=is_studied & cluster.paired[:, None, None],
            brace_wall=cluster.wall[..., None] * is_studied,
            pulled=self._pull > 0,
            k_p=_stress_factor(chord, wall, yielding, *self._chord_load, plastic=is_studied),
            k_e=length,
        )

    @cached_property
    def _brace_moments(self) -> tuple[Floats, Floats, Floats]:
        """In the brace's plane, about the chord, and about the wall's normal: at the node or at the wall."""
        cluster = self.cluster
        headings, normals = cluster.headings[:, :, None], cluster.normals[:, :, None]
        to_wall = (cluster.od[:, :1, None] / (2 * self._sine))[..., None] * headings
        at_wall = cluster.moments - cross(to_wall, cluster.forces)
        cosine = np.cos(np.radians(cluster.lean))[..., None, None]
        about_chord = cross(headings, normals) + cosine / self._sine[..., None] * headings
        in_plane, across = (_larger(dot(cluster.moments, e), dot(at_wall, e)) for e in (normals, about_chord))
        share, twisting = cluster.on_wall[..., None], dot(at_wall, cluster.radials[:, :, None])
        first, second, third = (share * cluster.at_worst(each) for each in (in_plane, across, twisting))
        return first, second, third

    def _moment_ratio(self, symbol: str, moment: Floats, title: str, resistance: Term) -> Term:
        signed = moment / resistance.values
        more = np.abs(_larger(signed + self._beside @ signed, signed) - signed)
        return derive(
            f"R_{symbol} = M_{symbol} / M_r + R_{symbol}n",
            "",
            f"{title}, over its resistance",
            M_r=resistance,
            **{
                f"M_{symbol}": _applied(f"M_{symbol}", moment, "N·mm", title),
                f"R_{symbol}n": known(f"R_{symbol}n", more, "", "More, from the braces beside it"),
            },
        )

    @cached_property
    def wall(self) -> Mode:
        """The chord's wall under each brace."""
        resists, paths = self._resistances, self._paths
        force = _applied("N", self._pull / self._sine, "N", "Brace force, with its shear on the wall")
        face = derive(
            "R_f = N * (a_K / N_K + a_T / N_T + a_X / N_X)",
            "",
            "Brace force over the strength of the chord's face",
            N=force,
            a_K=known("a_K", paths.as_k, "", "Share that braces beside it balance"),
            a_T=known("a_T", paths.as_t, "", "Share that the chord takes away in shear"),
            a_X=known("a_X", paths.as_x, "", "Share that crosses the chord"),
            N_K=resists.as_k,
            N_T=resists.as_t,
            N_X=resists.as_x,
        )
        along_with, _ = self._by_sense(self._beside, np.asarray(face.values))
        opposed = face.values * (_OPPOSED + (_OPPOSED_IF_BALANCED - _OPPOSED) * paths.as_k)
        _, across = self._by_sense(np.maximum(1 - self._around**2, 0) * self._others, opposed)
        others = known("R_n", along_with + across, "", "The same of the braces that dent the wall with it")
        together = derive("R_N = R_f + R_n", "", "Chord face", R_f=face, R_n=others)
        punching = derive("R_N = N / N_p", "", "Punching", N=force, N_p=resists.punching)

        in_plane, about_chord, twisting = self._brace_moments
        twist = _applied("M_t", twisting, "N·mm", "Moment that twists the wall")
        ratio = evaluate(
            rules.INTERACTION,
            R_N=either(punching.values > together.values, punching, together),
            R_i=self._moment_ratio("i", in_plane, "Moment in the plane", self._stiffened(resists.in_plane)),
            R_o=self._moment_ratio("o", about_chord, "Moment about the chord", resists.out_of_plane),
            R_t=derive("R_t = M_t / M_tr", "", "Twisting", M_t=twist, M_tr=resists.twisting),
        )
        return self.welding.mode("chord wall", ratio, WALL_METHOD, self.cluster.on_wall > 0)

    # The mitre of a knee, or of a kinked chord.

    @cached_property
    def _mitre_strengths(self) -> tuple[Term, Term]:
        """Each of the pair holds the other round, so the thinner wall counts for both."""
        cluster, fitted = self.cluster, self.fitted
        wall = np.where(fitted.sleeve > 0, fitted.sleeve, cluster.chord_wall)[..., None, None]
        size = {"D": fitted.od[..., :1, None], "t": wall}
        metal = {"Fty_w": self.welding.strength(wall, "weld_yield")}
        angle = np.minimum(cluster.angles[:, :1, 1:2], STRAIGHT)
        kept = evaluate(rules.MITRE_EFFICIENCY, theta=angle, **size, **metal)
        stress = evaluate(
            rules.MITRE_STRENGTH, kappa=kept, Ftu_w=self.welding.strength(wall, "weld_strength"), **metal
        )
        return evaluate(rules.MITRE_FORCE, F_k=stress, **size), evaluate(
            rules.MITRE_MOMENT, F_k=stress, **size
        )

    @cached_property
    def _mitre_bending(self) -> Floats:
        return self.cluster.at_worst(dot(self.cluster.moments, self.cluster.normals[:, :1, None]))

    @cached_property
    def mitre(self) -> Mode:
        """Each of a mitred pair that is not in line. Braces there are given no credit for stiffening it."""
        cluster, (force, moment) = self.cluster, self._mitre_strengths
        out_of_plane = cross(cluster.moments, cluster.normals[:, :1, None])
        rest = cluster.at_worst(np.sqrt(dot(out_of_plane, out_of_plane)))
        ratio = derive(
            "R = N / N_k + sqrt((M_i / M_r)**2 + (M_o / M_k)**2)",
            "",
            "Force and moments over their plastic limits",
            N=_applied("N", cluster.tension, "N", "Axial force"),
            M_i=_applied("M_i", self._mitre_bending, "N·mm", "Moment in the mitre's plane"),
            M_o=_applied("M_o", rest, "N·mm", "Moment out of it, with torque"),
            N_k=force,
            M_k=moment,
            M_r=self._stiffened(moment),
        )
        return self.welding.mode("mitre", ratio, MITRE_METHOD, cluster.is_chord & cluster.is_bent)

    # Gussets.

    @cached_property
    def _gusset_moment(self) -> Term:
        """(options, nodes, gussets, cases)."""
        cluster, fitted, welding = self.cluster, self.fitted, self.welding
        leg, angle = fitted.leg[..., None], fitted.angle[..., None]

        def denting(number: int, arms: Integers) -> Term:
            od, wall = (each[:, fitted.rows, arms, None] for each in (fitted.od, fitted.wall))
            loads = cluster.tension[fitted.rows, arms], cluster.bending[fitted.rows, arms]
            force = evaluate(
                rules.PLATE_ON_WALL,
                k_p=_stress_factor(od, wall, welding.strength(wall, "weld_yield"), *loads),
                f_y=welding.design_yield(wall),
                t_e=evaluate(rules.EFFECTIVE_WALL, D=od, t=wall),
                L=leg,
                D=od,
            )
            return renamed(force, f"P_{number}", f"Force at which the gusset dents its tube {number}")

        plate = {"L": leg, "theta": angle, "t": np.maximum(fitted.plate[..., None], 1e-9)}
        strut = column_stress(
            welding.strength(plate["t"], "modulus"),
            welding.strength(plate["t"], "weld_yield"),
            evaluate(rules.GUSSET_SLENDERNESS, **plate),
        )
        return evaluate(
            rules.GUSSET_MOMENT,
            a=np.maximum(fitted.crotch.min(axis=0), 0)[..., None],
            L=leg,
            P_1=denting(1, fitted.first),
            P_2=denting(2, fitted.second),
            P_g=evaluate(rules.GUSSET_FORCE, F_c=strut, **plate),
        )

    @cached_property
    def _relief(self) -> Floats:
        """(options, nodes, tubes, cases): the moment that gussets take off each brace, or mitred tube."""
        cluster, fitted = self.cluster, self.fitted
        second = fitted.second[:, None]
        across_mitre = cluster.is_chord[..., None] & cluster.is_chord[fitted.rows, fitted.second][:, None]
        relieved = ((np.arange(cluster.od.shape[1])[:, None] == second) | across_mitre) & fitted.counts[
            :, None
        ]
        return np.asarray(relieved @ np.asarray(self._gusset_moment.values))

    def _stiffened(self, resistance: Term) -> Term:
        if not self.fitted.leg.any():
            return resistance
        relief = known("M_g", self._relief, "N·mm", "Moment that gussets carry", "their own checks")
        stiffened = derive("M_r = M_j + M_g", "N·mm", "With gussets", M_j=resistance, M_g=relief)
        return either(self._relief > 0, stiffened, resistance)

    @cached_property
    def gusset(self) -> Mode:
        """Each gusset takes its share of the moment in proportion to its strength."""
        cluster, fitted = self.cluster, self.fitted
        is_chord = cluster.is_chord[..., None]
        moment = np.where(is_chord, self._mitre_bending, self._brace_moments[0])[fitted.rows, fitted.second]
        plain = np.where(is_chord, self._mitre_strengths[1].values, self._resistances.in_plane.values)
        whole = (plain + self._relief)[:, fitted.rows, fitted.second]
        share = derive(
            "M = M_i * M_g / M_r",
            "N·mm",
            "The gusset's share",
            M_i=_applied("M_i", moment, "N·mm", "Moment in the gusset's plane"),
            M_g=self._gusset_moment,
            M_r=known("M_r", whole, "N·mm", "Resistance of the joint with its gussets"),
        )
        where = (fitted.counts & (fitted.leg > 0))[..., None]
        return Mode("", "moment", self.welding.cases, share, self._gusset_moment, GUSSET_METHOD, where)

    @property
    def gusset_fits(self) -> list[Mode]:
        there = self.fitted.leg > 0
        return [
            _room("room along its tubes", *self.fitted.gusset_room, there),
            _room("room beside other tubes", *self.fitted.gusset_clearance, there),
        ]

    @property
    def sleeve_fits(self) -> Mode:
        """(options, nodes, 2, 1): on either side, the sleeve must reach past what stands on it."""
        fitted = self.fitted
        where = (fitted.sleeve[..., None] > 0) & self.cluster.is_chord[:, :2]
        return _room("room along its tube", fitted.covered, fitted.sleeve_lengths, where)


def _room(name: str, needed: Floats, there: Floats, where: Flags) -> Mode:
    sides = (
        known("c", needed[..., None], "mm", "Room needed"),
        known("c_a", there[..., None], "mm", "Room there"),
    )
    return Mode(
        "",
        name,
        ["assembly"],
        *sides,
        "Geometry, up to a free end or halfway to the next node",
        where[..., None],
    )
