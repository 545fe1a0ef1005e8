"""Forcing the kernels' methods, and holding the quick ones against the general solver."""

from contextlib import contextmanager

import numpy as np

import beamcore as bc
from beamcore._kernels import codes
from beamcore._runtime.settings import METHODS

DIAGRAMS = ("shear", "moment", "slope", "deflection")
SAMPLES = 300  # enough for every method to be tried; more than a block, and not whole packs


@contextmanager
def only(*names):
    """Allow these methods, and the general solvers for whatever they leave."""
    names += ("SLOPE_DEFLECTION",) * ("ELASTIC_CENTRES" not in names)
    outer = METHODS.set(sum(getattr(codes, name) for name in set(names)))
    try:
        yield
    finally:
        METHODS.reset(outer)


def results(r, x, factor):
    """Every kind of result, by name: (its diagram, its values, and perhaps their positions)."""
    found = {"reactions": ("shear", r.reactions), "moments": ("moment", r.reaction_moments)}
    section, summary = bc.sections.Rectangle(1.0, 2.0 * np.abs(factor)), r.summary()
    diagrams = {name: getattr(r, name) for name in DIAGRAMS}
    diagrams["stress"], diagrams["fibre"] = (
        r.bending_stress(section),
        r.bending_stress(section, factor),
    )
    for name, diagram in diagrams.items():
        for sense in ("max", "min", "absmax"):
            found[name, sense] = (name, *getattr(diagram, sense)())
        found[name, "spans"] = (name, *diagram.absmax(by_span=True))
        for side in ("left", "right"):
            found[name, side] = name, np.array([diagram(row, side) for row in x])
        found[name, "rows"] = name, diagram(x)
    for name in DIAGRAMS:
        found[name, "summary"] = (name, *getattr(summary, f"min_{name}"))
    found["summary"] = "shear", summary.reactions
    return found


def assert_as_general(r, x, *methods):
    """`x` holds rows of stations. Returns the results whose last digits are a method's own."""
    factor = np.resize([0.7, -0.4, 1.3], x.shape[-1])
    with only():
        want = results(r, x, factor)
    with only(*methods):
        got = results(r, x, factor)
    length, own = r.beam.length, set()
    for key, (name, value, *place) in got.items():
        scale, general = want[name, "absmax"][1], want[key][1]
        if name == "shear" or key == "moments":  # a load on a support is in no diagram
            reactions = want["reactions" if name == "shear" else key][1]
            scale = np.fmax(scale, np.abs(reactions).max(axis=0))
        noise = 1e-12 * np.fmax(scale, 1e-3 * np.nanmedian(scale))
        np.testing.assert_array_equal(np.isnan(value), np.isnan(general), str(key))
        assert not (wrong := np.abs(value - general) > noise).any(), (key, np.argwhere(wrong)[0])
        for at in place:
            # Rounding moves a flat peak by its cube root, and may lift one zero above another.
            lifted = (np.abs(general) <= noise) & (value != general)
            lifted |= want[name, "absmax"][1] <= noise
            wrong = (np.abs(at - want[key][2]) > 1e-4 * length) & ~lifted
            assert not wrong.any(), (key, np.argwhere(wrong)[0])
            np.testing.assert_array_equal(np.isnan(at), np.isnan(value), str(key))
        if not np.array_equal(value, general, equal_nan=True):
            own.add(key)
    return own
