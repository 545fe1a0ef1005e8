# needs: diagrams/piecewise, statics/loading
#
# A solved beam's diagram, by integrating its loads along each segment.


cdef inline int degree_of(const Plan* plan, int quantity) noexcept nogil:
    if quantity == codes.SHEAR:
        return plan.degree
    if quantity == codes.MOMENT or quantity == codes.CURVATURE:
        return plan.degree + 1
    return plan.degree + (3 if quantity == codes.DEFLECTION else 2)


cdef inline void integrate_pieces(
    Curve* curve, const Plan* plan, int quantity, int degree
) noexcept nogil:
    """Integrate along each segment from its left end. `degree` is that of the shear."""
    cdef const Event* event
    cdef const Strip* strip
    cdef Piece* piece
    cdef num start[4]  # shear, moment, rotation and deflection, as in Segment
    cdef num section[3]  # flexibility, shear flexibility and curvature
    cdef num V[3]
    cdef num M[4]
    cdef num bend[4]
    cdef num turn[5]
    cdef num moment = 0.0, rotation = 0.0, deflection = 0.0
    cdef mask node
    cdef bint forces = quantity == codes.SHEAR or quantity == codes.MOMENT
    cdef Py_ssize_t j, low, high
    cdef int k
    select_row(section, &plan.segment.flexibility, 3, SEGMENT_NUMS, 0.0, 0, 0)
    for j in range(plan.pieces):
        event, strip, piece = plan.event + j, plan.strip + j, curve.piece + j
        low, high = first_segment(plan, j), last_segment(plan, j)
        node = lt(0.0, event.tag)
        if forces:
            gather(start, &plan.segment.shear, 2, SEGMENT_NUMS, strip.segment, low, high)
        else:
            gather(start, &plan.segment.shear, 4, SEGMENT_NUMS, strip.segment, low, high)
        if not plan.uniform:
            gather(section, &plan.segment.flexibility, 3, SEGMENT_NUMS, strip.segment, low, high)
        piece.x = event.x
        piece.width = strip.width
        V[0] = cancel(start[0], strip.shear)
        if degree:
            V[1] = -event.w
        if degree == 2:
            V[2] = -0.5 * event.dw
        moment = where(node, start[1], moment)
        if plan.couples:
            moment = cancel(moment, event.b)
        integrate(M, V, degree, moment, 1.0)
        moment = cancel(moment, strip.width * horner(M + 1, degree, strip.width))
        if quantity == codes.SHEAR:
            for k in range(degree + 1):
                piece.c[k] = V[k]
        elif quantity == codes.MOMENT:
            for k in range(degree + 2):
                piece.c[k] = M[k]
        else:
            for k in range(degree + 2):
                bend[k] = M[k] * section[0]
            bend[0] += section[2]
            integrate(turn, bend, degree + 1, where(node, start[2], rotation), -1.0)
            rotation = horner(turn, degree + 2, strip.width)
            if plan.beam.kGA.values and quantity != codes.ROTATION:
                for k in range(degree + 1):
                    turn[k] += V[k] * section[1]
            if quantity == codes.DEFLECTION:
                integrate(piece.c, turn, degree + 2, where(node, start[3], deflection), 1.0)
                deflection = horner(piece.c, degree + 3, strip.width)
            elif quantity == codes.CURVATURE:
                for k in range(degree + 2):
                    piece.c[k] = bend[k]
            else:
                for k in range(degree + 3):
                    piece.c[k] = turn[k]


cdef inline void integrate_quantity(
    Curve* curve, const Plan* plan, int quantity, int degree
) noexcept nogil:
    """The two that are most asked for get loops of their own."""
    if quantity == codes.MOMENT:
        integrate_pieces(curve, plan, codes.MOMENT, degree)
    elif quantity == codes.DEFLECTION:
        integrate_pieces(curve, plan, codes.DEFLECTION, degree)
    else:
        integrate_pieces(curve, plan, quantity, degree)


cdef void close_curve(Curve* curve, const Plan* plan, int quantity) noexcept nogil:
    """Give the curve its value at the far end."""
    cdef Piece* end = curve.piece + curve.count
    carry_to_end(curve)
    if quantity == codes.DEFLECTION and plan.cut == NULL:
        end.c[0] = moved(plan.end_held, end.c[0], plan.end_deflection)


cdef void apply_factor(Curve* curve, Plan* plan, const num* slot, int which) noexcept nogil:
    cdef const Profile* profile = plan.factor + which
    cdef num factor = slot[profile.value[0]]
    cdef Py_ssize_t j
    cdef int k
    if profile.steps:
        follow(&plan.segment.factor, plan, 2 + which, slot)
    for j in range(plan.pieces):
        if profile.steps:
            gather(
                &factor, &plan.segment.factor, 1, SEGMENT_NUMS, plan.strip[j].segment,
                first_segment(plan, j), last_segment(plan, j),
            )
        for k in range(curve.degree + 1):
            curve.piece[j].c[k] *= factor
