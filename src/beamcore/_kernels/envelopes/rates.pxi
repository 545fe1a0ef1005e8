# needs: envelopes/influence, envelopes/trains
#
# How fast the effect of any arrangement of moving load can change with a station in one element.
# These are bounds, from the Bernstein coefficients of the effect in the station and the position.

cdef enum:
    GRADIENT = 0  # the first derivative by the station
    BEND = 1  # the second
    CARRIED_BEND = 2  # the second, while the load moves too, at any speed up to the station's
    NEAR = 2  # elements on each side whose effect is bounded with its sign

cdef struct Reach:
    # Of a derivative of the unit effect, in one sense, over the elements that the load may be on.
    num most
    num total
    num area

cdef struct Rates:
    Reach reach[3][2]
    num steepest  # the largest derivative by the load's position
    num jump[2]  # in the effect as the station passes the load
    num kink[2]  # likewise in its gradient
    bint jumps
    bint smooth

cdef struct Limits:
    # For one lane load or vehicle, by sense.
    num gradient[2]
    num bend[2]
    num carried_bend[2]


cdef void note_reach(Rates* rates, const num* found, const num* width) noexcept nogil:
    """`found` is by derivative and sense, for loads on one element."""
    cdef Reach* reach = &rates.reach[0][0]
    cdef num value
    cdef int k
    for k in range(6):
        value = where(lt(0.0, width[0]), primal(found[k]), 0.0)
        reach[k].most = greater(reach[k].most, value)
        reach[k].total += value
        reach[k].area += value * primal(width[0])


cdef void reach_near(
    num* found, Rates* rates, const Influence* beam, const num* gain, const Element* element,
    int which,
) noexcept nogil:
    """`gain` is by order of derivative, coefficient and shape."""
    cdef num shape[3][2][TERMS]
    cdef const num* g
    cdef num bend, twist, steepest = 0.0
    cdef int order, i, k, m
    for order in range(3):
        for i in range(2):
            bernstein_of(
                shape[order][i], element.side[which].shape[i], beam.degree, &element.width, order
            )
    for k in range(beam.gain_degree + 1):
        g = gain + 2 * k
        for m in range(beam.degree + 1):
            widen(found, g[2 * TERMS] * shape[0][0][m] + g[2 * TERMS + 1] * shape[0][1][m])
            bend = g[4 * TERMS] * shape[0][0][m] + g[4 * TERMS + 1] * shape[0][1][m]
            twist = g[2 * TERMS] * shape[1][0][m] + g[2 * TERMS + 1] * shape[1][1][m]
            widen(found + 2, bend)
            widen(found + 4, bend)
            widen(found + 4, bend + twist)
            widen(found + 4, bend + 2.0 * twist + g[0] * shape[2][0][m] + g[1] * shape[2][1][m])
            steepest = greater(steepest, magnitude(g[0] * shape[1][0][m] + g[1] * shape[1][1][m]))
    rates.steepest = greater(rates.steepest, where(lt(0.0, element.width), primal(steepest), 0.0))


cdef void reach_far(
    num* found, Rates* rates, const Influence* beam, const num* gain, const Flank* side
) noexcept nogil:
    """As `reach_near`, from magnitudes alone."""
    cdef num size[3][2]
    cdef int order, i, k
    for order in range(3):
        for i in range(2):
            size[order][i] = 0.0
            for k in range(beam.gain_degree + 1):
                size[order][i] = greater(
                    size[order][i], magnitude(gain[2 * (order * TERMS + k) + i])
                )
    found[0] = found[1] = dot(size[1], side.size[0])
    found[2] = found[3] = dot(size[2], side.size[0])
    found[4] = found[5] = found[2] + 2.0 * dot(size[1], side.size[1]) + dot(size[0], side.size[2])
    rates.steepest = greater(rates.steepest, primal(dot(size[0], side.size[1])))


cdef void reach_side(Rates* rates, const Influence* beam, Py_ssize_t own, int which) noexcept nogil:
    """Loads further out than where their effect falls below rounding are left out."""
    cdef const Element* element = beam.element + own
    cdef const Flank* side = element.side + which
    cdef num gain[3][TERMS][2]
    cdef num b[TERMS]
    cdef num found[6]
    cdef Py_ssize_t j = own
    cdef bint matters
    cdef int order, i, k
    for order in range(3):
        for i in range(2):
            bernstein_of(b, side.gain[i], beam.gain_degree, &element.width, order)
            for k in range(beam.gain_degree + 1):
                gain[order][k][i] = b[k]
    while True:
        for k in range(6):
            found[k] = 0.0
        if (j - own) * outward(which) <= NEAR:
            reach_near(found, rates, beam, gain[0][0], beam.element + j, which)
        else:
            reach_far(found, rates, beam, gain[0][0], side)
        note_reach(rates, found, &beam.element[j].width)
        j += outward(which)
        matters = False
        for k in range(beam.gain_degree + 1 if is_element(beam, j) else 0):
            matters = matters or not has_died_out(beam, side, gain[0][k], element.unit)
        if not matters:
            return
        for order in range(3):
            for k in range(beam.gain_degree + 1):
                go_onward(gain[order][k], side)
        side = beam.element[j].side + which


cdef bint reach_of_step(
    num* reach, const Influence* beam, const Element* element, int order
) noexcept nogil:
    """The step in a derivative as the station passes a unit load. Returns whether there is one."""
    cdef num step[2 * TERMS]
    cdef num gain[TERMS]
    cdef num shape[TERMS]
    cdef int which, i, k, m, degree = beam.degree + beam.gain_degree
    for k in range(degree + 1):
        step[k] = 0.0
    for which in range(2):
        for i in range(2):
            stretch(gain, element.side[which].gain[i], beam.gain_degree, element.width)
            stretch(shape, element.side[which].shape[i], beam.degree, element.width)
            if order:
                differentiate(gain, gain, beam.gain_degree)
            for k in range(beam.gain_degree + 1 - order):
                for m in range(beam.degree + 1):
                    step[k + m] -= <double>outward(which) * gain[k] * shape[m]
    to_bernstein(step, degree)
    reach[DOWN] = reach[UP] = 0.0
    for k in range(degree + 1):
        widen(reach, primal(step[k]))
    for k in range(2):
        reach[k] = where(lt(2e-13 * element.unit, reach[k]), reach[k], 0.0)
        if order:
            reach[k] *= inverse_or_zero(primal(element.width))
    return any_of(beam.good & lt(0.0, reach[DOWN] + reach[UP]))


cdef void find_rates(Rates* rates, const Influence* beam, Py_ssize_t j) noexcept nogil:
    cdef int k
    for k in range(6):
        rates.reach[k // 2][k % 2] = Reach(0.0, 0.0, 0.0)
    rates.steepest = 0.0
    reach_side(rates, beam, j, LEFT)
    reach_side(rates, beam, j, RIGHT)
    rates.jumps = reach_of_step(rates.jump, beam, beam.element + j, 0)
    rates.smooth = not reach_of_step(rates.kink, beam, beam.element + j, 1) and not rates.jumps


cdef inline num by_axles(const Weight* weight, const Reach* reach) noexcept nogil:
    return lesser(
        weight.axles * reach.most, weight.lump * reach.total + weight.density * reach.area
    )


cdef inline num by_spread(const Weight* weight, const Reach* reach) noexcept nogil:
    return lesser(weight.spread * reach.most, weight.intensity * reach.area)


cdef void find_limits(Limits* limits, const Rates* rates, const Convoy* convoy) noexcept nogil:
    """In `carried_bend` a load per length is an integral, whose ends move and whose integrand has
    a kink or a jump under the station."""
    cdef const Weight* weight
    cdef const Reach* reach
    cdef num gradient = greater(rates.reach[GRADIENT][DOWN].most, rates.reach[GRADIENT][UP].most)
    cdef num steep = 2.0 * gradient + rates.steepest, spread
    cdef int sense, sign, own
    for sense in range(2):
        limits.gradient[sense] = limits.bend[sense] = 0.0
        limits.carried_bend[sense] = convoy.edges * steep
        for sign in range(2):
            weight = convoy.weight + sign
            own = sense if sign == UP else 1 - sense
            reach = &rates.reach[GRADIENT][own]
            limits.gradient[sense] += by_axles(weight, reach) + by_spread(weight, reach)
            spread = by_spread(weight, &rates.reach[BEND][own])
            limits.bend[sense] += by_axles(weight, &rates.reach[BEND][own]) + spread
            limits.carried_bend[sense] += (
                by_axles(weight, &rates.reach[CARRIED_BEND][own]) + spread
                + weight.intensity * (2.0 * steep if rates.jumps else rates.kink[own])
            )
