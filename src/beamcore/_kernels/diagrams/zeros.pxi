# needs: beam/records, diagrams/extremes
#
# Sign changes and signed areas of a piecewise polynomial.

cdef extern from *:
    """
    #define STEEPEST_FALL (1.0 / 64)
    #define FAINTEST_WAVE 1e-6
    #define FAINTEST_VALUE 1e-250
    """
    const double STEEPEST_FALL  # of the rounding error, from one wave to the next
    const double FAINTEST_WAVE  # that counts, as a share of the wave before it
    const double FAINTEST_VALUE  # that counts, as a share of the peak

cdef struct Waves:
    # A wave is a stretch on which the diagram keeps its sign.
    num size  # of the diagram around here, which is what its rounding error follows
    num height  # of the present wave so far
    num sign

cdef struct Crossings:
    num count
    num sign  # of the last value clear of the noise, or 0 before the first
    num pending  # where the diagram last reached zero
    mask reached


cdef inline num pass_value(Waves* waves, mask live, num value, num noise) noexcept nogil:
    """Gives the noise at this point, which is no more than that of the whole diagram."""
    cdef num height = magnitude(value)
    cdef mask clear = live & lt(lesser(noise, FAINTEST_WAVE * waves.size), height)
    cdef num sign = where(lt(value, 0.0), -1.0, 1.0)
    cdef mask turned = clear & opposite(sign, waves.sign)
    waves.size = where(turned, greater(waves.height, STEEPEST_FALL * waves.size), waves.size)
    waves.height = where(turned, 0.0, waves.height)
    waves.height = where(clear, greater(waves.height, height), waves.height)
    waves.size = greater(waves.size, waves.height)
    waves.sign = where(clear, sign, waves.sign)
    return lesser(noise, FAINTEST_WAVE * waves.size)


cdef mask is_loaded(const Piece* piece, const LoadedBeam* loaded, const num* slot) noexcept nogil:
    """Whether a load is spread over a piece, or the support at its start has settled."""
    cdef const Load* load
    cdef num middle = piece.x + 0.5 * piece.width, x
    cdef mask found = every(False), acts
    cdef Py_ssize_t i
    for i in range(loaded.loads):
        load = loaded.load + i
        acts = ~(eq(slot[load.first], 0.0) & eq(slot[load.second], 0.0))
        if load.kind == codes.SETTLEMENT:
            x = slot[loaded.beam.support[load.support].at]
            found = found | (acts & le(piece.x, x) & lt(x, middle))
        else:
            found = found | (acts & lt(slot[load.start], middle) & lt(middle, slot[load.end]))
    return found


cdef void find_local_noise(
    const Curve* curve, const LoadedBeam* loaded, const num* slot, num noise
) noexcept nogil:
    """Writes each piece's noise in the `start` of its candidates.

    Where a diagram dies away wave by wave, as over unloaded spans, its error dies with it. Where it
    drops at once, or is tiny under a load, something has cancelled and may have left its rounding.
    """
    cdef Waves waves
    cdef const Piece* piece
    cdef num local, t, value, least = greater(FAINTEST_VALUE / TIE * noise, 1e-295)
    cdef mask faint
    cdef Py_ssize_t i, j
    cdef int k, backward
    for backward in range(2):
        waves.size = waves.height = waves.sign = 0.0
        for i in range(curve.count):
            j = curve.count - 1 - i if backward else i
            piece = curve.piece + j
            local = curve.candidates[j].start if backward else least
            faint = lt(0.0, waves.size) & lt(FAINTEST_WAVE * waves.size, noise)
            if any_of(faint):
                faint = faint & lt(0.0, piece.width) & is_loaded(piece, loaded, slot)
                waves.size = where(faint, noise / FAINTEST_WAVE, waves.size)
            for k in range(4):
                t = (3 - k if backward else k) / 3.0 * piece.width
                value = primal(horner(piece.c, curve.degree, t))
                local = greater(local, pass_value(&waves, lt(0.0, piece.width), value, noise))
            curve.candidates[j].start = local


cdef void note_value(
    Crossings* seen, num* found, Py_ssize_t room, mask live, num value, num noise, num x
) noexcept nogil:
    """Pass a point at which the diagram has `value`; `x` is where it last met or crossed zero."""
    cdef num sign = where(lt(noise, value), 1.0, where(lt(value, -noise), -1.0, 0.0))
    cdef mask clear = live & ~eq(sign, 0.0), changed = clear & opposite(sign, seen.sign)
    seen.pending = where(live & ~seen.reached, x, seen.pending)
    seen.reached = (seen.reached | live) & ~clear
    if any_of(changed):
        scatter_add(found, &seen.pending, 1, 1, where(changed, seen.count, -1.0), 0, room - 1)
        seen.count = where(changed, seen.count + 1.0, seen.count)
    seen.sign = where(clear, sign, seen.sign)


cdef num find_zeros(
    const Curve* curve, const LoadedBeam* loaded, const num* slot, num* found, Py_ssize_t room
) noexcept nogil:
    """Where the sign changes across a stretch of zeros, the stretch's left end is taken."""
    cdef Crossings seen
    cdef const Piece* piece
    cdef Roots turns
    cdef num c[TERMS]
    cdef num noise = TIE * rough_peak(curve, curve.degree), low, high, at_low, at_high, t, gain
    cdef mask live, crosses
    cdef Py_ssize_t j
    cdef int k, degree = curve.degree
    seen.count = seen.sign = seen.pending = 0.0
    seen.reached = every(False)
    for j in range(room):
        found[j] = 0.0
    find_local_noise(curve, loaded, slot, noise)
    for j in range(curve.count):
        piece = curve.piece + j
        live = lt(0.0, piece.width)
        stretch(c, piece.c, degree, piece.width)
        # Magnified, not measured against a smaller noise, so that no square of it underflows.
        gain = greater(noise / curve.candidates[j].start, 1.0)
        for k in range(degree + 1):
            c[k] *= gain
        turning_points(&turns, c, degree, live, 0)
        note_value(&seen, found, room, live, c[0], noise, piece.x)
        low = 0.0
        at_low = c[0]
        for k in range(turns.count + 1):
            t = high = turns.at[k] if k < turns.count else <num>1.0
            at_high = horner(c, degree, high)
            crosses = live & (lt(at_low, 0.0) ^ lt(at_high, 0.0)) & lt(noise, magnitude(at_high))
            if any_of(crosses):
                t = where(crosses, crossing(c, degree, crosses, low, high, at_low, at_high), t)
            note_value(&seen, found, room, live, at_high, noise, piece.x + t * piece.width)
            low = high
            at_low = at_high
    return seen.count
