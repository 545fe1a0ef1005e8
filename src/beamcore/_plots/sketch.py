"""The beam with what holds and loads it, its reactions and its dimensions.

Heights are in points, with the top of the beam near 0.
"""

import textwrap
from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from math import inf, log
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.path import Path

from beamcore._model.beam import Beam
from beamcore._model.landmarks import floats, span_edges
from beamcore._model.layout import beam_record, present
from beamcore._model.loads import Curvature, Load, Settlement
from beamcore._model.records import ProfileRecord, edges_of
from beamcore._model.stresses import section_factor
from beamcore._plots import symbols
from beamcore._plots.labels import label, rows_for
from beamcore._plots.loading import Loading
from beamcore._plots.measures import Array, Trace, shown, shown_range, trace_of, without_rounding
from beamcore._plots.style import FONT, GREY, INK, LINE, LOAD, MARGIN, REACTION
from beamcore._reports.units import Units
from beamcore._runtime.context import Context

_TOP, _THIN, _DEEP = 1.6, 3.2, 15.0  # of the beam, and its depth if uniform and at most if not
_ARROW, _CHAIN = 15, 17  # the heights of a reaction's arrow, and of a row of dimensions
_MOST_MARKED = 60
_CAPTION_WIDTH = 110  # characters


class Note(NamedTuple):
    """Some lines of text that stand below a place on the beam."""

    x: float
    lines: list[str]
    colour: str
    arrow: int = 0  # up or down, for a reaction


def _depths(beam: Beam, length: float) -> Trace:
    """Deeper where it is stiffer, or else heavier. A slight change is drawn larger than it is."""
    record = beam_record(beam)
    profiles = [record.EI, record.kGA, record.mass]
    if beam.section is not None:
        profiles.insert(1, section_factor(beam, None, lambda s: s._second_moment(), Context())[0])
    traces = (trace_of(each, length) for each in profiles if each.at or each.terms)
    for x, values in (trace for trace in traces if trace.varies):
        share = np.maximum(values / values.max(), 1e-9)
        least = float(np.clip(share.min() ** (1 / 3), 0.2, 0.7))
        return Trace(x, _DEEP * share ** (log(least) / log(share.min())))
    return Trace(np.array([0, length]), np.full(2, _THIN))


class Sketch:
    """It is laid out when it is made, so that its panel can be given the `height` that it needs."""

    def __init__(
        self,
        beam: Beam,
        units: Units,
        loads: Sequence[Load] = (),
        reactions: Sequence[Note] = (),
        remarks: Sequence[Note] = (),
    ) -> None:
        self._beam, self._units, self._size = beam, units, units.of("x").size
        self._record, self._length = beam_record(beam), float(beam.length)
        self._depths = _depths(beam, self._length)
        self._supports = [floats(support) for support in self._record.supports]
        springs = floats(beam._hinge_springs or [0.0] * len(beam.hinges))
        self._hinges = list(zip(floats(self._record.hinges), springs, strict=True))
        self._foundation, self._axial = (
            trace_of(value, self._length) if present(value) else None
            for value in (beam._foundation, beam._axial)
        )
        self._loading, self._reactions = Loading(loads, self._length, units), reactions
        self._curvatures = [load for load in loads if isinstance(load, Curvature)]
        self._remarks, self._notes = remarks, self._gather_notes(loads, remarks)
        self._chains, self._caption = self._dimension_chains(), self._properties()
        self._top = max(self._loading.height, 16 + LINE * bool(self._axial))
        self._notes_at = _TOP - self._depths.values.max() - symbols.SUPPORT_HEIGHT
        self._reactions_at = self._notes_at - self._rows(self._notes) * LINE - 3
        arrows = any(note.arrow for note in reactions)
        self._chains_at = self._reactions_at - _ARROW * arrows - self._rows(reactions) * LINE
        self._caption_at = self._chains_at - _CHAIN * len(self._chains) - 3
        self._bottom = self._caption_at - LINE * len(self._caption) - 3
        self.height = (self._top - self._bottom) / 72  # inches

    def _rows(self, notes: Sequence[Note]) -> int:
        sizes = [(note.x, len(note.lines), max(map(len, note.lines))) for note in notes]
        return rows_for(sizes, self._length)

    def _gather_notes(self, loads: Sequence[Load], remarks: Sequence[Note]) -> list[Note]:
        """Springs, masses and imposed movements, in words."""
        units, lines = self._units, defaultdict(list)
        for x, k, k_rot in [*self._supports, *(np.array([x, 0, k]) for x, k in self._hinges)]:
            if 0 < k < inf:
                lines[x].append(f"k = {shown(k, units.derived(1, -1))}")
            if 0 < k_rot < inf:
                unit = units.of("moment").per(units.of("rotation"))
                lines[x].append(
                    f"k_rot = {shown(k_rot, unit if unit.name else units.of('moment'))}"
                )
        for x, m, inertia in map(floats, self._record.masses[:_MOST_MARKED]):
            lines[x].append(f"m = {shown(m, units.mass)}")
            if inertia:
                lines[x].append(f"inertia = {shown(inertia, units.inertia)}")
        settled: dict[int, float] = defaultdict(float)
        for load in loads:
            if isinstance(load, Settlement):
                settled[load.support % len(self._supports)] += float(load.delta)
        for i, delta in settled.items():
            lines[self._supports[i][0]].append(f"settles {shown(delta, units.of('deflection'))}")
        notes = [*remarks, *(Note(x, words, INK) for x, words in lines.items())]
        for load in self._curvatures[:_MOST_MARKED]:
            x, kappa = trace_of(load._kappa, self._length)
            ends = np.interp([float(load.start), float(load.end)], x, kappa)
            kappa = np.append(kappa[(load.start < x) & (x < load.end)], ends)
            text = shown_range(kappa.min(), kappa.max(), units.of("curvature"))
            notes.append(Note(float(load.start + load.end) / 2, [f"κ = {text}"], LOAD))
        return notes[:_MOST_MARKED]

    def _dimension_chains(self) -> list[Array]:
        """The spans, and above them a finer chain if anything else stands on the beam."""
        record, edges = self._record, span_edges(self._beam)
        profiles: list[ProfileRecord] = [record.EI, record.kGA, record.mass]
        profiles += [each for member in record.member for each in (member.foundation, member.axial)]
        held = [*record.hinges, *(mass.at for mass in record.masses)]
        held += [x for each in profiles for x in edges_of(each)]
        ends = (float(x) for load in self._curvatures for x in (load.start, load.end))
        places = np.union1d(edges, [*floats(held), *self._loading.places, *ends])
        places = places[np.diff(places, prepend=-np.inf) > 1e-6 * self._length]
        return [places, edges] if len(edges) < len(places) <= 25 else [edges]

    def _properties(self) -> list[str]:
        beam, units, parts = self._beam, self._units, []
        named = {
            "EI": units.derived(1, 2),
            "kGA": units.derived(1, 0),
            "mass": units.mass.per(units.derived(0, 1)),
            "foundation": units.derived(1, -2),
            "axial": units.of("shear"),
        }
        for name, unit in named.items():
            if present(held := getattr(beam, f"_{name}")):
                values = without_rounding(trace_of(held, self._length).values)
                text = f"{name} = {shown_range(values.min(), values.max(), unit)}"
                parts.append(text.replace(" ", "\N{NO-BREAK SPACE}"))
        lines = textwrap.wrap(";  ".join(parts), _CAPTION_WIDTH, break_on_hyphens=False)
        return [line.replace("\N{NO-BREAK SPACE}", " ") for line in lines]

    def _soffit(self, x: Array | float) -> Array:
        """The lower of its two sides at a step."""
        sides = [np.interp(x + side * 1e-9 * self._length, *self._depths) for side in (-1, 1)]
        return np.asarray(_TOP - np.max(sides, axis=0))

    def draw(self, ax: Axes) -> list[Path]:
        """All of it. Gives the lines that its labels must avoid."""
        lines = self.draw_loaded_beam(ax)
        for note in self._remarks:
            ax.plot(note.x / self._size, 0, "|", ms=18, mew=1.5, color=note.colour, zorder=6)
        self._write(ax, self._notes, self._notes_at)
        self._draw_reactions(ax)
        for i, chain in enumerate(self._chains):
            texts = [shown(gap, self._units.of("x")) for gap in np.diff(chain[: 2 * _MOST_MARKED])]
            draw_chain(ax, chain / self._size, texts, self._chains_at - _CHAIN * (i + 1) + 2)
        middle, caption = self._length / self._size / 2, "\n".join(self._caption)
        ax.text(
            middle, self._caption_at, caption, ha="center", va="top", fontsize=FONT, color=GREY
        ).set_in_layout(False)
        return lines

    def _write(self, ax: Axes, notes: Sequence[Note], top: float) -> None:
        rows = self._rows(notes)
        for x, lines, colour, _ in sorted(notes, key=lambda note: note.x):
            spare = rows - len(lines)
            label(ax, "\n".join(lines), x / self._size, top + 1, False, colour, rows=1 + spare)

    def draw_loaded_beam(self, ax: Axes) -> list[Path]:
        """Without what stands below the supports."""
        x, depth = self._depths
        fill = INK if depth.max() == _THIN else "#9aa5b1"
        ax.fill_between(x / self._size, _TOP, _TOP - depth, fc=fill, ec=INK, lw=0.8, zorder=3)
        self._draw_supports(ax)
        for at, k_rot in self._hinges[: 10 * _MOST_MARKED]:
            symbols.draw_hinge(ax, at / self._size, (_TOP + float(self._soffit(at))) / 2, k_rot)
        lines = self._loading.draw(ax)
        masses = floats(mass.at for mass in self._record.masses) / self._size
        ax.plot(masses, 0 * masses, "o", ms=11, mfc=GREY, mec=INK, zorder=4.5)
        for load in self._curvatures[:_MOST_MARKED]:
            x = np.linspace(load.start, load.end, 60)
            ax.plot(x / self._size, self._soffit(x) - 3, color=LOAD, lw=1.2, ls="--")
        if self._foundation:
            self._draw_foundation(ax, self._foundation)
        if self._axial:
            self._draw_axial(ax, self._axial)
        length = self._length / self._size
        ax.set_xlim(-MARGIN * length, (1 + MARGIN) * length)
        ax.set_ylim(self._bottom, self._top)
        ax.set_axis_off()
        return lines

    def _draw_supports(self, ax: Axes) -> None:
        kinds = defaultdict(list)
        for x, *springs in self._supports:
            outward = int(x > self._length * (1 - 1e-9)) - int(x < self._length * 1e-9)
            k, k_rot = (each if each in (0, inf) else 1.0 for each in springs)
            kinds[k, k_rot, outward].append(x)
        for kind, places in kinds.items():
            at = np.array(places)
            symbols.draw_support(ax, at / self._size, self._soffit(at), *kind)

    def _draw_foundation(self, ax: Axes, stiffness: Trace) -> None:
        x, k = stiffness.x, without_rounding(stiffness.values)
        places = (np.arange(44) + 0.5) / 44 * self._length
        places = places[np.interp(places, x, k) > 0]
        symbols.draw_bed(ax, places / self._size, self._soffit(places))
        along = np.union1d(x, self._depths.x)
        ground = np.where(np.interp(along, x, k) > 0, self._soffit(along) - 9.5, np.nan)
        ax.plot(along / self._size, ground, color=GREY, lw=1.2, zorder=1)

    def _draw_axial(self, ax: Axes, force: Trace) -> None:
        """An arrow at each end. The caption has what it does between them."""
        ends = without_rounding(force.values)[[0, -1]]
        for side, at, N in zip((-1, 1), (0, self._length), ends, strict=True):
            if N:
                x, y = at / self._size, (_TOP + float(self._soffit(at))) / 2
                symbols.level_arrow(ax, x, y, side, N > 0, LOAD)
                beside = (at + side * MARGIN * self._length) / self._size
                label(ax, shown(abs(N), self._units.of("shear")), beside, 11, True, LOAD, rows=3)

    def _draw_reactions(self, ax: Axes) -> None:
        """Each arrow points the way that its force acts."""
        top, forces = self._reactions_at, [note for note in self._reactions if note.arrow]
        if forces:
            x, upward = [note.x / self._size for note in forces], [n.arrow > 0 for n in forces]
            symbols.arrows(ax, x, top - _ARROW, top, upward, REACTION)
        self._write(ax, self._reactions, top - _ARROW * bool(forces))


def draw_chain(ax: Axes, x: Array, texts: Sequence[str], y: float) -> None:
    """A line of dimensions between the places `x`. Each text is shown if it fits."""
    ax.plot(x, np.full(len(x), y), color=GREY, lw=0.6, marker="|", ms=7, mew=0.6)
    for (left, right), text in zip(pairwise(x), texts, strict=False):
        label(ax, text, (left + right) / 2, y - 2, True, GREY, room=right - left)


def reaction_notes(beam: Beam, forces: Array, moments: Array, units: Units) -> list[Note]:
    """Rows of one value for each support, or of their two bounds. Too many get no notes."""
    notes = []
    size = max(np.abs(forces).max(initial=0), np.abs(moments).max(initial=0) / float(beam.length))
    forces, moments = without_rounding(forces, size), without_rounding(moments, size * beam.length)
    force_unit, moment_unit = units.of("reaction"), units.of("reaction_moment")
    for support, force, moment in zip(beam.supports, forces.T, moments.T, strict=True):
        if len(force) == 1:
            way, lines = int(np.sign(force[0])), [shown(abs(force[0]), force_unit)]
            turning = f"{'↺' if moment[0] > 0 else '↻'} {shown(abs(moment[0]), moment_unit)}"
        else:
            way, lines = int(force.any()), [shown_range(force[0], force[1], force_unit)]
            turning = f"↺ {shown_range(moment[0], moment[1], moment_unit)}"
        if moment.any():
            lines = [*lines, turning] if way else [turning]
        notes.append(Note(float(support.at), lines, REACTION, way))
    return notes if len(notes) <= _MOST_MARKED else []
