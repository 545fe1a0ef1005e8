"""Random design functions, which run either on beamcore or on 60-digit references."""

import operator
import random
from fractions import Fraction
from itertools import pairwise, product
from math import inf

import mpmath as mp
import numpy as np

import beamcore as bc
from reference.exact import Exact, horner
from reference.frequency_equation import determinant
from reference.spec import Spec, pins

DIAGRAMS = ("shear", "moment", "slope", "deflection")


class Library:
    """What a user would write."""

    sqrt, exp, log, sin, cos = np.sqrt, np.exp, np.log, np.sin, np.cos
    where = staticmethod(np.where)

    def __init__(self, spans, EI, w, P, share):
        self.beam = bc.Beam.continuous(spans, bc.Stepped(EI), mass=1.0)
        self.w, self.length = w, sum(spans)
        self.response = self.beam.load(bc.Uniform(w), bc.Point(P, at=share * self.length))

    def value(self, name, share):
        return getattr(self.response, name)(share * self.length)

    def largest(self, name):
        return getattr(self.response, name).absmax().value

    def by_span(self, name):
        return getattr(self.response, name).max(by_span=True).value

    def reactions(self):
        return self.response.reactions

    def stress(self, depth):
        return self.response.bending_stress(bc.sections.Rectangle(1.0, depth)).max().value

    def patterned(self):
        return bc.patterned(self.beam, bc.Uniform(self.w)).moment.max().value

    @staticmethod
    def propped_sag(w, L, EI):
        return bc.case(12, w=w, L=L, EI=EI).deflection(L / 2)

    @staticmethod
    def omega(L, k):
        beam = bc.Beam(L, 1.0, supports=[bc.Fixed(0), bc.Spring(L, k)], mass=1.0)
        return bc.modes(beam, 2).omega[..., 0]


def _fraction(number):
    return Fraction(*mp.libmp.to_rational(mp.mpf(number)._mpf_))


def _real(fraction):
    return mp.mpf(fraction.numerator) / fraction.denominator


def _candidates(exact, name, start=0, end=inf):
    for (left, right), piece in zip(pairwise(exact.x), exact.pieces, strict=True):
        if start <= left < end:
            poly, width = piece[name], right - left
            roots = np.roots([float(k * c) for k, c in enumerate(poly)][:0:-1])
            turns = [Fraction(t.real) for t in roots if 0 < t.real < width]
            yield from (_real(horner(poly, t)) for t in (0, width, *turns))


class Reference:
    """The same, from the exact solver and the frequency equation."""

    sqrt, exp, log, sin, cos = map(staticmethod, (mp.sqrt, mp.exp, mp.log, mp.sin, mp.cos))

    @staticmethod
    def where(condition, a, b):
        return a if condition else b

    def __init__(self, spans, EI, w, P, share):
        self.edges = [0, *np.cumsum([_fraction(span) for span in spans])]
        self.length, self.w = self.edges[-1], _fraction(w)
        steps = tuple(map(_fraction, EI)), tuple(self.edges[1:-1])
        self.spec = Spec(self.length, pins(*self.edges), steps)
        point = "Point", _fraction(P), _fraction(share) * self.length
        self.exact = Exact(self.spec.with_loads(("Uniform", self.w, 0, self.length), point))

    def _at(self, name, x, left=False):
        starts = [i for i, at in enumerate(self.exact.x[:-1]) if at < x or (at == x and not left)]
        if not starts or (x == self.length and not left):
            return 0
        return _real(horner(self.exact.pieces[starts[-1]][name], x - self.exact.x[starts[-1]]))

    def value(self, name, share):
        return self._at(name, _fraction(share) * self.length)

    def largest(self, name):
        return max(map(abs, _candidates(self.exact, name)))

    def by_span(self, name):
        return np.array(
            [max(_candidates(self.exact, name, *ends)) for ends in pairwise(self.edges)]
        )

    def reactions(self):
        return np.array([self._at("shear", x) - self._at("shear", x, True) for x in self.edges])

    def stress(self, depth):
        return 6 * self.largest("moment") / depth**2

    def patterned(self):
        spans = [("Uniform", self.w, *ends) for ends in pairwise(self.edges)]
        return max(
            max(_candidates(Exact(self.spec.with_loads(*filter(None, loads))), "moment"))
            for loads in product(*([None, span] for span in spans))
        )

    @staticmethod
    def propped_sag(w, L, EI):
        return w * L**4 / (192 * EI)

    @staticmethod
    def omega(L, k):
        joints = [(0, inf, inf, 0, 0), (L, k, 0, 0, 0)]
        with mp.workdps(200):
            ends = 1.8 / L, 3.95 / L  # between a cantilever's root and a propped one's
            root = mp.findroot(lambda s: determinant(s, joints), ends, "anderson", verify=False)
        return root**2


def _moderate(value):
    """From 1 to 2."""
    return 1.5 + 0.5 * value / (1 + value * value) ** 0.5


def _arithmetic(pick, kit, number):
    a, b, c = number(), number(), number()
    return pick(
        [
            lambda: a + b,
            lambda: a - 2 * b,
            lambda: -a * b,
            lambda: a / _moderate(b),
            lambda: _moderate(a) ** pick([2, 3, 5, -2, 0.5, 1.7, _moderate(b)]),
            lambda: abs(a - 0.37),
            lambda: pick([kit.sqrt, kit.exp, kit.log, kit.sin, kit.cos])(_moderate(a)),
            lambda: pick([np.minimum, np.maximum])(a, b + 0.11),
            lambda: np.clip(a, 0.23, 1.31),
            lambda: kit.where(pick([operator.lt, operator.ge])(a, b + 0.07), b, c),
        ]
    )()


def _on_vector(pick, vector, number):
    weights = np.linspace(1.0, 2.0, len(vector))
    return pick(
        [
            lambda: vector[-1],
            lambda: np.sum(vector * weights),
            lambda: sum(item * item for item in vector),
            lambda: (vector + weights / 7).max(),
            lambda: np.min(vector[::-1] - weights / 7),
            lambda: np.cumsum(vector)[1],
            lambda: np.diff(vector)[0],
            lambda: np.concatenate([vector[1:], [number()]]).sum(),
            lambda: np.stack([vector[0], number()]).sum(),
        ]
    )()


def random_function(seed, kit):
    """A function of a vector `h` of three items and two numbers, which gives four numbers."""

    def function(h, a, b):
        pick, numbers = random.Random(seed).choice, [*h, a, b]

        def number():
            return pick(numbers[-6:] if pick([0, 1]) else numbers)

        def size():
            return _moderate(number())

        for _ in range(2):
            numbers += [_on_vector(pick, h, number), _arithmetic(pick, kit, number)]
            count = pick([1, 2, 3])
            spans, EI = ([(2 + 0.3 * i) * size() for i in range(count)] for _ in range(2))
            beam = kit(spans, EI, size(), size(), 0.43 * size())
            for _ in range(pick([1, 3, 5])):
                found = pick(
                    [
                        lambda beam: beam.value(pick(DIAGRAMS), 0.39 * size()),
                        lambda beam: beam.value(pick(DIAGRAMS), 0.3),
                        lambda beam: beam.largest(pick(DIAGRAMS)),
                        lambda beam: beam.by_span(pick(["moment", "deflection"])).sum(),
                        lambda beam: _on_vector(pick, beam.reactions(), number),
                        lambda beam: beam.stress(size()),
                        lambda beam: beam.patterned(),
                        lambda _: kit.propped_sag(number(), size(), size()),
                        lambda _: kit.omega(size(), size()),
                    ]
                )(beam)
                numbers += [found, _arithmetic(pick, kit, number)]
        return [numbers[-1], numbers[-2], number(), sum(map(_moderate, numbers))]

    return function


def precise_jacobian(function, point):
    """By central differences at 60 digits. `point` has the items of `h`, then `a` and `b`."""

    def at(i, step):
        moved = [mp.mpf(x) + step * (i == j) for j, x in enumerate(point)]
        return np.array(function(np.array(moved[:3]), *moved[3:]))

    with mp.workdps(60):
        step = mp.mpf(2) ** -40
        return np.array([(at(i, step) - at(i, -step)) / (2 * step) for i in range(5)], float).T
