# needs: envelopes/influence, envelopes/trains
#
# Stations at which a vehicle's bound may turn a sharp corner or jump: those that one of its loads
# can stand on while another stands on a stop, or on a joint at which the influence line has a kink.

cdef struct Interval:
    # Part of one element, lane by lane.
    num start
    num end
    num width
    num split  # the breakpoint inside that is nearest the middle
    num miss  # how far from the middle that is; infinite if there is none
    num hair  # how far from a jump a station shows its limit
    mask active
    Py_ssize_t element


cdef inline void offer_split(Interval* part, mask lanes, num x) noexcept nogil:
    cdef num miss = magnitude(x - (part.start + 0.5 * part.width))
    lanes = lanes & lt(miss, part.miss)
    part.split = where(lanes, x, part.split)
    part.miss = where(lanes, miss, part.miss)


cdef mask corners_from(
    Interval* part, const Train* train, const num* origin, mask lanes, const num* margin
) noexcept nogil:
    """Offer those corners that one place makes, and that are more than `margin` inside."""
    cdef num low = part.start + margin[0] - origin[0], high = part.end - margin[0] - origin[0]
    cdef num length = train.offset[train.count - 1] - train.offset[0], apart, x
    cdef mask found = every(False), inside
    cdef Py_ssize_t i, j, first = 0
    lanes = lanes & lt(low, length) & lt(-length, high)
    if not any_of(lanes):
        return found
    for i in range(train.count):
        while first < train.count and not any_of(
            lanes & lt(low, train.offset[first] - train.offset[i])
        ):
            first += 1
        for j in range(first, train.count):
            apart = train.offset[j] - train.offset[i]
            inside = lanes & lt(apart, high)
            if not any_of(inside):
                break
            inside = inside & lt(low, apart)
            found = found | inside
            x = greater(origin[0] + apart, part.start + 2.0 * part.hair)
            offer_split(
                part, inside & lt(5.0 * part.hair, part.width),
                lesser(x, part.end - 2.0 * part.hair),
            )
    return found


cdef mask find_corners(
    Interval* part, const Influence* beam, const Convoy* convoy, bint jumps
) noexcept nogil:
    """Where the bound may jump, a corner on an end of the interval counts too."""
    cdef const Train* train
    cdef const Joint* joint
    cdef num margin = -0.5 * part.hair if jumps else part.hair
    cdef num reach = convoy.length + part.hair
    cdef mask found = every(False), near
    cdef Py_ssize_t i
    cdef int k, which
    for k in range(min(convoy.trains, 2)):
        train = &convoy.train[0][k]
        for which in range(2):
            if convoy.vehicle.stops:
                found = found | corners_from(part, train, convoy.stop + which, part.active, &margin)
            i = part.element + which
            while 0 <= i <= beam.count:
                joint = beam.joint + i
                near = part.active & le(
                    joint.x - part.end if which == RIGHT else part.start - joint.x, reach
                )
                if not any_of(near):
                    break
                if 0 < i < beam.count:
                    near = near & joint.kinked
                found = found | corners_from(part, train, &joint.x, near, &margin)
                i += outward(which)
    return found


cdef bint has_open_end(const Influence* beam, const Convoy* convoy) noexcept nogil:
    """Whether a load can be stopped, or drop off an end, where it has an effect."""
    return convoy.vehicle.stops or not all_of(
        eq(beam.joint[0].k, INFINITY) & eq(beam.joint[beam.count].k, INFINITY)
    )
