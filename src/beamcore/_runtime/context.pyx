"""The context of an object's numbers: checks still to make, units, and leniency."""

cimport cython
from cpython.contextvars cimport get_value
from libc.float cimport DBL_EPSILON, DBL_MAX
from libc.math cimport INFINITY, fabs

cimport beamcore._kernels.codes as codes
from beamcore._runtime.borrow cimport require_unchanged
from beamcore._runtime.derived cimport combine

from numpy import ndarray

from beamcore._runtime.convert import convert
from beamcore._runtime.errors import BeamError, UnitError
from beamcore._runtime.given import given_unit, is_load
from beamcore._runtime.labels import labels_of, paired
from beamcore._runtime.settings import LENIENT
from beamcore._runtime.tracing import RECORDER

cdef object LARGEST = DBL_MAX, MOST_NEGATIVE = -DBL_MAX, UNBOUNDED = INFINITY
# Within these limits no product of lengths, stiffness and mass leaves the range of a double.
cdef object SHORTEST = 1e-30, LONGEST = 1e30, SLIGHTEST = 1e-100, GREATEST = 1e100
# The coincidence tolerance of a very long beam, for positions whose beam is not yet known.
cdef object ANY_ROUNDING = -2e-9


@cython.final
cdef class Check:
    """A condition on three numbers. `rule` states it, with {0}, {1} and {2} for their names."""

    def __init__(self, int op, a, b, c, str rule, tuple names):
        self.op, self.a, self.b, self.c, self.rule, self.names = op, a, b, c, rule, names

    def __reduce__(self):
        require_unchanged(self.a)
        return Check, (self.op, self.a, self.b, self.c, self.rule, self.names)

    def error(self, values, places=("", "", "")):
        """The exception for a sample with these three values, at these indices."""
        shown = [
            f"{name}{place} = {value!r}"
            for name, place, value in zip(self.names, places, values)
            if name is not None
        ]
        return BeamError(f"{self.rule.format(*self.names)}: {', '.join(shown)}")


cdef inline bint holds(int op, double a, double b, double c) noexcept:
    """For scalars, what the kernels ask of arrays."""
    cdef double tol = 8 * DBL_EPSILON * c
    if op == codes.WITHIN:
        return b <= a <= c
    if op == codes.ON_BEAM:
        return -tol <= a and a - c <= tol
    if op == codes.NOT_AFTER:
        return a - b <= tol
    if op == codes.APART:
        return tol < b - a
    return fabs(a - b) <= tol


@cython.final
cdef class Context:
    """Filled in while an object is built, and never changed afterwards.

    `checks` is an ordered set. It names every array that was taken, so it also fixes the batch's
    shape. `bare` is the first parameter that has a dimension and came without a unit.
    `length_unit` and `load_unit` are those in which the first length and the first load came.
    `labels` are those of pandas inputs.
    """

    def __init__(self, *others):
        self.checks, self.labels = {}, ()
        self.lenient = get_value(LENIENT)
        for other in others:
            self.merge(other)

    def __reduce__(self):
        # A registry does not pickle; Pint's own quantities likewise return in the default one.
        return _unpickle, (
            self.checks, self.lenient, self.foreign, self.dual, self.registry is not None,
            self.bare, self.length_unit, self.load_unit, self.labels,
        )

    cpdef merge(self, Context other):
        if other is self:
            return
        if other.checks:
            self.checks.update(other.checks)
        if other.labels and other.labels is not self.labels:
            self.labels = paired(self.labels, other.labels) if self.labels else other.labels
        self.lenient |= other.lenient
        self.foreign |= other.foreign
        self.dual |= other.dual
        if self.length_unit is None:
            self.length_unit = other.length_unit
        if self.load_unit is None:
            self.load_unit = other.load_unit
        self.note_units(other.registry, other.bare)

    cdef note_given(self, value, name, str unit):
        if unit == "m":
            self.length_unit = self.length_unit or given_unit(value)
        elif self.load_unit is None and is_load(name, unit):
            self.load_unit = given_unit(value)

    cdef note_units(self, registry, bare):
        if self.registry is None:
            self.registry = registry
        if self.bare is None:
            self.bare = bare
        if self.registry is not None and self.bare is not None:
            raise UnitError(
                f"{self.bare} is a bare number, but other parameters are quantities: "
                "give it a unit, or give none any"
            )

    cpdef take(self, value, name, str unit):
        """The number to hold for a parameter."""
        registry, given = None, value
        if type(value) is int and -2**53 < value < 2**53:
            value = float(value)
        elif type(value) is Symbol:
            self.merge((<Symbol>value).context)
            return (<Symbol>value).number
        elif type(value) is not float:
            recorder = get_value(RECORDER)
            traced = None if recorder is None else recorder.take(value)
            if traced is not None:
                self.foreign = True
                return traced
            if type(value) is not ndarray and not isinstance(value, float):
                self.labels = paired(self.labels, labels_of(value, name))
            value, registry = convert(value, name, unit)
            if type(value) is complex:
                self.dual = True
            elif type(value) is not float:
                self.dual |= value.dtype.kind == "c"
                self.foreign |= type(value) is not ndarray
        if registry is not None:
            self.note_units(registry, None)
            self.note_given(given, name, unit)
        elif unit and (type(value) is not float or 0.0 < fabs(value) < INFINITY):
            self.note_units(None, name)
        return value

    cpdef require(self, int op, a, b, c, str rule, name_a, name_b=None, name_c=None):
        """Check scalars now; keep what only the kernels can settle."""
        cdef double x, y, z
        cdef bint fails = False
        if is_scalar(a) and is_scalar(b) and is_scalar(c):
            x, y, z = real(a), real(b), real(c)
            if not holds(op, x, y, z):
                fails = not self.lenient and x == x and y == y and z == z
            elif type(a) is type(b) is type(c) is float:
                return  # one with derivatives is kept, to tell on which side they are valid
        check = Check(op, a, b, c, rule, (name_a, name_b, name_c))
        if fails:
            raise check.error((x, y, z))
        self.checks[check] = None
        if self.is_recorded():
            get_value(RECORDER).note_check(check, False)

    cdef bint is_recorded(self) except -1:
        """Whether `compile` wants to know of a check, since its placeholders may be scalars."""
        return self.foreign and not self.lenient and get_value(RECORDER) is not None

    cdef bounded(self, value, name, str unit, low, high, str rule):
        value = self.take(value, name, unit)
        self.require(codes.WITHIN, value, low, high, rule, name)
        return value

    def within(self, value, name, str unit, low, high, str rule):
        return self.bounded(value, name, unit, low, high, rule)

    def finite(self, value, name, str unit):
        return self.bounded(value, name, unit, MOST_NEGATIVE, LARGEST, "{0} must be finite")

    def positive(self, value, name, str unit, str subject="{0}"):
        return self.bounded(
            value, name, unit, SLIGHTEST, GREATEST,
            subject + " must be positive and finite, from 1e-100 to 1e100",
        )

    def nonnegative(self, value, name, str unit):
        return self.bounded(value, name, unit, 0.0, LARGEST, "{0} must be finite and not negative")

    def stiffness(self, value, name, str unit):
        """An infinite spring is a rigid one."""
        return self.bounded(value, name, unit, 0.0, UNBOUNDED, "{0} must not be negative")

    cpdef length(self, value, name):
        value = self.take(value, name, "m")
        self.require_length(value, name)
        return value

    cpdef require_length(self, number, name):
        self.require(
            codes.WITHIN, number, SHORTEST, LONGEST,
            "{0} must be positive and finite, from 1e-30 to 1e30", name,
        )

    def inverse(self, value, name):
        """One over a dimensionless parameter."""
        value = combine(codes.DIVIDE, 1.0, self.finite(value, name, ""))
        self.require(
            codes.WITHIN, value, MOST_NEGATIVE, LARGEST, f"{name} must not be zero", f"1/{name}"
        )
        return value

    def position(self, value, name):
        """Only a scalar that could lie on no beam is refused before `on_beam`."""
        value = self.take(value, name, "m")
        rule = "{0} must lie on the beam"
        if type(value) is float:
            self.require(codes.WITHIN, value, ANY_ROUNDING, LARGEST, rule, name)
        elif self.is_recorded():
            check = Check(codes.WITHIN, value, ANY_ROUNDING, LARGEST, rule, (name, None, None))
            get_value(RECORDER).note_check(check, True)
        return value

    def on_beam(self, x, length, name, length_name="length"):
        if x is not length and not (type(x) is float and <double>x == 0.0):
            self.require(
                codes.ON_BEAM, x, 0.0, length, "{0} must lie on the beam", name, None, length_name
            )

    def in_order(self, first, second, length, first_name, second_name):
        """Of two positions that are known to lie on the beam."""
        if second is not length and not (type(first) is float and <double>first == 0.0):
            self.require(
                codes.NOT_AFTER, first, second, length, "{0} must not lie beyond {1}",
                first_name, second_name,
            )


@cython.final
cdef class Symbol:
    """A held number and its context, with operators, so that formulas can be written on it.

    It may be passed wherever a parameter is taken. Its arithmetic waits for the kernels.
    """

    __array_ufunc__ = None

    def __init__(self, number, Context context):
        self.number, self.context = number, context

    cpdef Symbol apply(self, int op, other, bint reflected=False):
        cdef Symbol made = Symbol.__new__(Symbol)
        made.context = self.context
        if type(other) is Symbol:
            if (<Symbol>other).context is not self.context:
                made.context = Context(self.context, (<Symbol>other).context)
            other = (<Symbol>other).number
        else:
            other = float(other)
        if reflected:
            made.number = combine(op, other, self.number)
        else:
            made.number = combine(op, self.number, other)
        return made

    def __add__(self, other):
        return self.apply(codes.ADD, other)

    def __radd__(self, other):
        return self.apply(codes.ADD, other)

    def __sub__(self, other):
        return self.apply(codes.SUBTRACT, other)

    def __rsub__(self, other):
        return self.apply(codes.SUBTRACT, other, True)

    def __mul__(self, other):
        return self.apply(codes.MULTIPLY, other)

    def __rmul__(self, other):
        return self.apply(codes.MULTIPLY, other)

    def __truediv__(self, other):
        return self.apply(codes.DIVIDE, other)

    def __rtruediv__(self, other):
        return self.apply(codes.DIVIDE, other, True)

    def __float__(self):
        return float(self.number)

    def __neg__(self):
        return self.apply(codes.SUBTRACT, 0.0, True)

    def sqrt(self):
        return self.apply(codes.SQUARE_ROOT, 0.0)

    def at_most(self, other):
        return self.apply(codes.LESSER, other)

    def at_least(self, other):
        return self.apply(codes.GREATER, other)

    def below(self, other):
        """1 where this is the smaller, else 0."""
        return self.apply(codes.BELOW, other)


cdef inline bint is_scalar(number) noexcept:
    return type(number) is float or type(number) is complex


cdef inline double real(number) except? -1:
    return <double>number if type(number) is float else <double>number.real


def _unpickle(checks, lenient, foreign, dual, has_units, bare, length_unit, load_unit, labels):
    cdef Context context = Context.__new__(Context)
    context.checks, context.lenient, context.foreign, context.dual = checks, lenient, foreign, dual
    context.bare, context.length_unit, context.load_unit = bare, length_unit, load_unit
    context.labels = labels
    if has_units:
        import pint

        context.registry = pint.get_application_registry().get()
    return context
