"""Random vehicles, and the loads that they put on a beam at given positions."""

from dataclasses import dataclass

import numpy as np

import beamcore as bc


@dataclass(frozen=True)
class Trip:
    """A vehicle on a beam of this length, as plain data."""

    length: float
    axles: tuple
    gaps: tuple  # the least of each
    variable: int | None = None  # which gap
    play: float = 0.0
    trailing: tuple | None = None
    patches: tuple = ()
    both_ways: bool = True
    stops: tuple = ()

    def envelope(self, beam, wrap=float):
        gaps = [
            bc.Between(wrap(gap), wrap(gap + self.play)) if i == self.variable else wrap(gap)
            for i, gap in enumerate(self.gaps)
        ]
        patches = [tuple(map(wrap, patch)) for patch in self.patches]
        vehicle = bc.Vehicle(map(wrap, self.axles), gaps, self.trailing, patches)
        return bc.moving_load(beam, vehicle, self.both_ways, *map(wrap, self.stops))

    def distances(self, extra):
        """Of the axles behind the front, with the variable gap this much more than its least."""
        gaps = [gap + extra * (i == self.variable) for i, gap in enumerate(self.gaps)]
        return np.cumsum([0 * extra, *gaps], axis=0)[: len(self.axles)]

    def extent(self, extra):
        """How far behind the front its first and last loads are."""
        edges = [*self.distances(extra), *(x + 0 * extra for p in self.patches for x in p[1:])]
        return np.min(edges, axis=0), np.max(edges, axis=0)

    def allows(self, front, heading, extra, slack=0.0):
        if not self.stops:
            return np.ones(np.shape(front), bool)
        ends = [front - heading * distance for distance in self.extent(extra)]
        return (np.minimum(*ends) >= self.stops[0] - slack) & (
            np.maximum(*ends) <= self.stops[1] + slack
        )

    def loads(self, front, heading, extra):
        behind, spread, loads = self.distances(extra), list(self.patches), []
        for P, distance in zip(self.axles, behind, strict=True):
            at = front - heading * distance
            loads.append(bc.Point(P * ((at >= 0) & (at <= self.length)), self._on_beam(at)))
        if self.trailing:
            start = (behind[-1] if self.axles else 0) + self.trailing[1]
            spread.append((self.trailing[0], start, 1e9 * self.length))
        for w, *distances in spread:
            ends = [self._on_beam(front - heading * distance) for distance in distances]
            loads.append(bc.Uniform(w, np.minimum(*ends), np.maximum(*ends)))
        return loads

    def _on_beam(self, x):
        return np.clip(x, 0, self.length)

    def trials(self, beam, places, rng, count=600):
        """A response with many allowed arrangements on the first of two axes.

        Half of them have some load just beside one of `places`, or on a stop.
        """
        heading = rng.choice([1, -1][: 1 + self.both_ways], count)
        extra = min(self.play, 1.1 * self.length) * np.clip(rng.uniform(-0.3, 1.3, count), 0, 1)
        first, last = self.extent(extra)
        travelled = rng.uniform(-0.05, 1.05, count) * (self.length + last)
        travelled += rng.uniform(0, 1.2, count) * self.length * bool(self.trailing)
        front = np.where(heading > 0, travelled, self.length - travelled)
        distances = np.array([first, last, *self.distances(extra)])
        marked = distances[rng.integers(len(distances), size=count), np.arange(count)]
        beside = rng.choice([*places, *self.stops], count) + heading * marked
        beside += rng.choice([-1e-9, 1e-9], count) * self.length
        front = np.where(rng.random(count) < 0.5, beside, front)
        allowed = self.allows(front, heading, extra)
        return beam.load(*self.loads(*(each[allowed, None] for each in (front, heading, extra))))


def random_trip(rng, length):
    """Axles may act upward, be very close, or be a round fraction of the beam apart."""

    def distance():
        return length * rng.choice([rng.integers(0, 5) / 8, rng.random() / 2, rng.random() / 200])

    patches = []
    for _ in range(rng.choice([0, 0, 0, 1, 2])):
        start = distance()
        patches.append((rng.uniform(-10, 30) / length, start, start + distance()))
    count = rng.integers(0 if patches else 1, 6)
    axles = tuple(rng.uniform(-6 * (rng.random() < 0.6), 10, count))
    gaps = tuple(distance() for _ in range(count - 1))
    more = {"patches": tuple(patches), "both_ways": bool(rng.integers(2))}
    if gaps and rng.random() < 0.35:
        more |= {"variable": rng.integers(len(gaps)), "play": rng.choice([distance(), np.inf])}
    first, last = Trip(length, axles, gaps, **more).extent(0.0)
    stops = rng.choice([0, 0.125, 0.07]) * length, rng.choice([1, 0.875, 0.96]) * length
    if rng.random() < 0.4 and last - first < stops[1] - stops[0] - 0.05 * length:
        more["stops"] = stops
    elif rng.random() < 0.2:
        more["trailing"] = rng.uniform(-1, 5) / length, distance()
    return Trip(length, axles, gaps, **more)
