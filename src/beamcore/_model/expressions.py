"""What varies along the beam, as a flat list of terms. Numbers here are held, and have no units."""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple, TypeAlias, TypeVar

from beamcore._kernels import codes
from beamcore._model.records import ProfileRecord, TermRecord
from beamcore._runtime.derived import combine
from beamcore._runtime.traverse import Immutable
from beamcore._runtime.types import Held

T = TypeVar("T")
NO_DEGREE = -1  # of a quotient, a root or a choice


class Term(NamedTuple):
    """An operation on the earlier terms `a` and `b`, or a leaf: steps, or straight lines.

    A leaf has no `at` until a beam has said where its ends and spans are.
    """

    op: int
    degree: int
    a: int = 0
    b: int = 0
    values: tuple[Any, ...] = ()
    at: tuple[Held, ...] | None = ()


Expression: TypeAlias = tuple[Term, ...]  # the last term is the result


class Limit(NamedTuple):
    """An expression that must nowhere be negative, nor zero if `strict`."""

    terms: Expression
    strict: bool
    fault: int


def constant(number: Held) -> Expression:
    """The same along the whole beam."""
    return (Term(codes.STEPS, 0, values=(number,)),)


def is_constant(terms: Expression) -> bool:
    """Whether it is one number."""
    return len(terms) == 1 and len(terms[0].values) == 1 and terms[0].at == ()


def operate(op: int, left: Expression, right: Expression) -> Expression:
    """One operation of the tape. Steps stay steps, and lines stay lines, where they can."""
    if op in (codes.LESSER, codes.GREATER) and left is right:
        return left
    if len(left) == len(right) == 1 and (leaf := _as_one_leaf(op, left[0], right[0])):
        return (leaf,)
    terms = list(left)
    known = {_key(term): i for i, term in enumerate(left)}
    places: list[int] = []
    for term in right:
        moved = term if term.values else term._replace(a=places[term.a], b=places[term.b])
        places.append(known.setdefault(_key(moved), len(terms)))
        if places[-1] == len(terms):
            terms.append(moved)
    degree = _degree(op, left[-1].degree, right[-1].degree)
    return (*terms, Term(op, degree, len(left) - 1, places[-1]))


def _key(term: Term) -> tuple[int, ...]:
    return (term.op, id(term.values), id(term.at)) if term.values else (term.op, term.a, term.b)


def _degree(op: int, a: int, b: int) -> int:
    if min(a, b) == NO_DEGREE:
        return NO_DEGREE
    if op == codes.MULTIPLY:
        return a + b
    if op in (codes.ADD, codes.SUBTRACT) or (op == codes.DIVIDE and b == 0):
        return max(a, b)
    return NO_DEGREE if a or b else 0


def _as_one_leaf(op: int, a: Term, b: Term) -> Term | None:
    if _degree(op, a.degree, b.degree) != max(a.degree, b.degree):
        return None
    if is_constant((b,)):
        return a._replace(values=tuple(combine(op, value, b.values[0]) for value in a.values))
    if is_constant((a,)):
        return b._replace(values=tuple(combine(op, a.values[0], value) for value in b.values))
    if a.op != b.op or len(a.values) != len(b.values) or (a.at is None) != (b.at is None):
        return None
    pairs = zip(a.at or (), b.at or (), strict=True)
    if not all(x is y or (type(x) is type(y) is float and x == y) for x, y in pairs):
        return None
    return a._replace(values=tuple(map(combine, [op] * len(a.values), a.values, b.values)))


def by_stretches(parts: list[Expression], at: tuple[Held, ...] | None) -> Expression:
    """Each part on its own stretch of the beam."""
    if all(map(is_constant, parts)):
        return (Term(codes.STEPS, 0, values=tuple(part[0].values[0] for part in parts), at=at),)
    total = None
    for i, part in enumerate(parts):
        switch = Term(codes.STEPS, 0, values=tuple(float(i == j) for j in range(len(parts))), at=at)
        own = operate(codes.MULTIPLY, (switch,), part)
        total = own if total is None else operate(codes.ADD, total, own)
    return total or ()


def distinct(limits: Iterable[Limit]) -> tuple[Limit, ...]:
    """Each one once."""
    return tuple({id(limit): limit for limit in limits}.values())


def with_leaves(
    thing: T, change: Callable[[Term], Term], amend: Callable[[Any], Any] = lambda part: part
) -> T:
    """A profile, a section or a tuple of them, with every leaf changed and then every part amended.

    What was one object stays one object.
    """
    done: dict[int, Any] = {}

    def visit(item: Any) -> Any:
        if not isinstance(item, tuple | Immutable):
            return item
        if id(item) not in done:
            done[id(item)] = copy(item)
        return done[id(item)]

    def copy(item: Any) -> Any:
        if isinstance(item, Term):
            if item.values and isinstance(item.values[0], Immutable):
                return change(item._replace(values=visit(item.values)))
            return change(item) if item.values and not is_constant((item,)) else item
        if isinstance(item, tuple):
            items = tuple.__new__(type(item), map(visit, item))
            return item if all(a is b for a, b in zip(items, item, strict=True)) else items
        slots = {name: visit(getattr(item, name)) for name in item._slots}
        if all(value is getattr(item, name) for name, value in slots.items()):
            return item
        return amend(item._replace(**slots))

    return visit(thing)  # type: ignore[no-any-return]


def expression_record(terms: Expression) -> ProfileRecord:
    """How the kernels are told of it."""
    if len(terms) == 1 and terms[0].op == codes.STEPS:
        return ProfileRecord(list(terms[0].values), list(terms[0].at or ()))
    records = [TermRecord(t.op, t.a, t.b, list(t.values), list(t.at or ())) for t in terms]
    return ProfileRecord([], [], records)
