"""One call of each way into the library, for the tests of threads and forks."""

import numpy as np

import beamcore as bc

SPANS = np.random.default_rng(0).uniform(4, 9, 20_003)
LOADS = bc.Uniform(1e4), bc.Point(5e4, 2.3)


def plain(spans, **properties):
    return bc.Beam.continuous([spans, 8, 5], 6e7, mass=80, **properties)


def tapered(spans):
    section = bc.sections.Rectangle(0.3, bc.Tapered([0.6, 0.3]))
    return bc.Beam.propped(spans, section=section, E=3e10, G=1.2e10, density=2500)


def jointed(spans):
    supports = [bc.Fixed(0), bc.Fixed(spans)]
    return bc.Beam(spans, 6e7, supports=supports, hinges=[bc.Hinge(2, k_rot=1e7)])


def sag(L, w=1e4):
    return plain(L).load(bc.Uniform(w)).deflection.max().value


def shapes(found):
    return found.omega, found.mode_shape(2.0), found.participation


def buckled(found):
    return found.factor, found.mode_shape(2.0)


def truck(spans, **options):
    vehicle = bc.Vehicle([1e5, 8e4], [bc.Between(2, 4)], patches=[(1e4, 0.5, 1.5)])
    return bc.moving_load(plain(spans), vehicle, **options)


def patterns(spans):
    return bc.patterned(plain(spans), bc.Uniform(1e4))


# Each gives arrays. The slices make the larger calls just worth the library's own threads.
ENTRIES = {
    "values": lambda s: [plain(s).load(*LOADS).moment(3), plain(6).load(*LOADS).shear(s)],
    "extremes": lambda s: plain(s).load(*LOADS).deflection.absmax(by_span=True),
    "spans": lambda s: [plain(s).spans],
    "small cases": lambda s: [
        *bc.case(8, P=1e4, a=2.0, L=float(s[0]), EI=6e7).deflection.max(),
        bc.case(12, w=1e4, L=s[:50]).moment(2.0),
        bc.case(15, w=1e4, L=s[:50]).reactions,
    ],
    "formulas": lambda s: [bc.formulas.simple_point_deflection(1.0, 1e4, 2.0, s, 6e7)],
    "compiled": lambda s: bc.compile(sag).value_and_jacobian(s[:5000]),
    "sensitivities": lambda s: [bc.sensitivities(sag, {"L": s[:5000]})[1]["L"]],
    "modes": lambda s: shapes(bc.modes(plain(s[:1000]), 2)),
    "tapers": lambda s: tapered(s[:500]).load(bc.SelfWeight(9.81)).bending_stress().max(),
    "foundations": lambda s: [plain(s[:500], foundation=1e6).load(*LOADS).foundation_pressure(3)],
    "ground envelopes": lambda s: bc.patterned(
        plain(s[:50], foundation=1e6), *LOADS
    ).foundation_pressure(3),
    "joints": lambda s: [jointed(s[:500]).load(*LOADS).reaction_moments],
    "modes of members": lambda s: shapes(bc.modes(tapered(s[:50]), 2)),
    "buckling": lambda s: buckled(bc.buckling(plain(s[:200], axial=-1e3), 2)),
    "vehicles": lambda s: [*truck(s[:500]).moment(3), *truck(s[:9], end=12).shear.max(1, 9)],
    "patterns": lambda s: [*patterns(s[:2000]).slope.sample(3)[1], *patterns(s).reactions],
    "governing": lambda s: [patterns(s[0]).governing_reaction(1, "max").reactions],
    "tables": lambda s: [
        plain(s[0]).load(*LOADS).table()["moment"],
        patterns(s[0]).table(divisions=2)["shear_at_moment_max"],
        patterns(s[:9]).summary().to_dataframe(),
    ],
}


def result(name, spans=SPANS):
    return np.concatenate([np.ravel(part) for part in ENTRIES[name](spans)])


def all_results():
    return np.concatenate([result(name) for name in ENTRIES])
