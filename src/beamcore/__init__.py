"""The beam formulas of the engineering handbooks, exact and compiled.

>>> import beamcore as bc
>>> bc.Beam.simple(6.0, EI=2e7).load(bc.Uniform(2.0)).moment.max()
Extremum(value=9.0, x=3.0)
"""

import typing as _typing
from importlib import import_module as _import_module

from beamcore import cases, sections, tables, vehicles
from beamcore._compile.compiled import Compiled, compile
from beamcore._envelopes.diagram import EnvelopeDiagram
from beamcore._envelopes.envelope import Envelope, envelope
from beamcore._envelopes.influence import influence_line
from beamcore._envelopes.live_loads import lane_load, moving_load, patterned
from beamcore._envelopes.vehicle import Between, Vehicle
from beamcore._model.beam import Beam, Response
from beamcore._model.buckling import Buckling, buckling
from beamcore._model.classical import frequency_roots, mode_shape
from beamcore._model.diagram import Bounds, Diagram, Extremum
from beamcore._model.loads import Couple, Curvature, Linear, Load, Point, Settlement, Uniform
from beamcore._model.modes import Modes, modes
from beamcore._model.profiles import Profile, Stepped, Tapered
from beamcore._model.summary import Summary
from beamcore._model.supports import Fixed, Guided, Hinge, Pinned, PointMass, Spring, Support
from beamcore._model.weight import SelfWeight
from beamcore._runtime.errors import BeamError, UnstableBeamError
from beamcore._runtime.settings import config, show_config
from beamcore._studies.plot import plot
from beamcore._studies.sensitivities import sensitivities
from beamcore._studies.sweep import sweep
from beamcore._version import __version__ as __version__
from beamcore.cases._registry import case

__all__ = [
    "Beam",
    "BeamError",
    "Between",
    "Bounds",
    "Buckling",
    "Compiled",
    "Couple",
    "Curvature",
    "Diagram",
    "Envelope",
    "EnvelopeDiagram",
    "Extremum",
    "Fixed",
    "Guided",
    "Hinge",
    "Linear",
    "Load",
    "Modes",
    "Pinned",
    "Point",
    "PointMass",
    "Profile",
    "Response",
    "SelfWeight",
    "Settlement",
    "Spring",
    "Stepped",
    "Summary",
    "Support",
    "Tapered",
    "Uniform",
    "UnstableBeamError",
    "Vehicle",
    "buckling",
    "case",
    "cases",
    "compile",
    "config",
    "envelope",
    "formulas",
    "frequency_roots",
    "influence_line",
    "lane_load",
    "mode_shape",
    "modes",
    "moving_load",
    "patterned",
    "plot",
    "sections",
    "sensitivities",
    "show_config",
    "sweep",
    "tables",
    "vehicles",
]

if _typing.TYPE_CHECKING:
    from beamcore import formulas
else:

    def __getattr__(name):
        if name == "formulas":
            return _import_module("beamcore.formulas")
        raise AttributeError(f"module 'beamcore' has no attribute {name!r}")

    def __dir__():
        return sorted({*globals(), *__all__})
