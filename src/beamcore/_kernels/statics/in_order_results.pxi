# needs: diagrams/extremes, statics/blocks, statics/in_order
#
# The extremes and reactions of beams that were solved in order.


cdef inline void bend_piece(Piece* piece, const Stretched* on, num slope, num sag) noexcept nogil:
    """The deflection times EI, from its value and slope at the start."""
    piece.c[0], piece.c[1], piece.c[2] = sag, slope, -0.5 * on.moment
    piece.c[3], piece.c[4] = on.shear * (-1.0 / 6.0), on.w * (1.0 / 24.0)


cdef inline num change_of_slope(const num* c, num h) noexcept nogil:
    return h * (2.0 * c[2] + h * (3.0 * c[3] + 4.0 * h * c[4]))


cdef inline void draw_deflection(OrderedBeam* beam) noexcept nogil:
    cdef PinnedBeam pinned = beam.pinned
    cdef Piece* piece
    cdef num slope, sag
    cdef int i, j, before = not left_held(&beam.analysis.loaded.beam)
    for i in range(beam.segments):
        sag = slope = 0.0
        if i - before >= pinned.spans > 0:
            slope = end_turn(pinned, pinned.spans - 1, True) * (-1.0 / 6.0)
        elif pinned.spans:
            slope = end_turn(pinned, max(i - before, 0), False) * (1.0 / 6.0)
        if i < before:
            for j in range(beam.first[1] - 1, -1, -1):
                piece = beam.curve.piece + j
                bend_piece(piece, beam.on + j, 0.0, 0.0)
                piece.c[1] = slope = slope - change_of_slope(piece.c, piece.width)
                piece.c[0] = sag = sag - horner(piece.c, 4, piece.width)
            continue
        for j in range(beam.first[i], beam.first[i + 1]):
            piece = beam.curve.piece + j
            bend_piece(piece, beam.on + j, slope, sag)
            if j + 1 < beam.first[i + 1]:
                sag = horner(piece.c, 4, piece.width)
                slope += change_of_slope(piece.c, piece.width)


cdef void draw_in_order(OrderedBeam* beam, int quantity) noexcept nogil:
    """Slopes and deflections are times EI."""
    cdef Curve* curve = &beam.curve
    cdef const Stretched* on
    cdef Piece* piece
    cdef int j
    curve.degree = beam.degree + quantity - codes.SHEAR
    for j in range(beam.count):
        on, piece = beam.on + j, curve.piece + j
        piece.x, piece.width = on.x, on.width
        if quantity == codes.SHEAR:
            piece.c[0], piece.c[1] = on.shear, -on.w
        elif quantity == codes.MOMENT:
            piece.c[0], piece.c[1], piece.c[2] = on.moment, on.shear, -0.5 * on.w
    if quantity >= codes.SLOPE:
        draw_deflection(beam)
    for j in range(beam.count if quantity == codes.SLOPE else 0):
        differentiate(curve.piece[j].c, curve.piece[j].c, 4)


cdef void put_reactions(
    char** out, const OrderedBeam* beam, Py_ssize_t k, bint moments
) noexcept nogil:
    cdef const Beam* layout = &beam.analysis.loaded.beam
    cdef const Stretched* on
    cdef num before, after
    cdef int i, node
    for i in range(layout.supports):
        node, before, after = i + 1 - left_held(layout), 0.0, 0.0
        if moments and layout.supports == 1:
            before, after = beam.root[0], beam.root[1]
        elif not moments:
            on = beam.on + beam.first[node]
            if node:
                before = on[-1].shear - on[-1].w * on[-1].width
            if node < beam.segments:
                after = on.shear + on.P
        put_result(out[i], k, cancel(after, -before))


cdef void put_extremes(
    char** out, OrderedBeam* beam, const Query* query, const Column* column, Py_ssize_t k,
    bint drawn,
) noexcept nogil:
    cdef const LoadedBeam* loaded = &beam.analysis.loaded
    cdef Curve* curve = &beam.curve
    cdef Py_ssize_t i, j, n, items = items_of(query, &loaded.beam)
    cdef num value
    cdef Best best
    for i in range(items):
        if not drawn:
            draw_in_order(beam, query.quantity)
            for j in range(beam.count if query.factor >= 0 else 0):
                for n in range(curve.degree + 1):
                    curve.piece[j].c[n] *= pack_of(column[factor_of(loaded, query)], k)
        if query.positions:
            narrow(
                curve, clamped(pack_of(column[query.position[i]], k), curve.length, curve.tol),
                clamped(pack_of(column[query.position[i + 1]], k), curve.length, curve.tol),
            )
        search(&best, curve, query.sense)
        value = cleaned_value(&best, query.sense)
        if query.quantity >= codes.SLOPE:
            value *= inverse_of(pack_of(column[loaded.beam.EI.value[0]], k))
        put_extreme(out[i], out[items + i], k, value, best.x)


cdef inline bint same_diagram(const Query* query, const Query* before) noexcept nogil:
    return (
        before.kind == codes.EXTREME and not (query.positions or before.positions)
        and query.quantity == before.quantity and query.factor == before.factor
    )


cdef inline void put_answers(
    char** out, OrderedBeam* beam, const Column* column, Py_ssize_t k
) noexcept nogil:
    cdef const Analysis* analysis = beam.analysis
    cdef const Query* query
    cdef Py_ssize_t i
    for i in range(analysis.queries):
        query = analysis.query + i
        if is_reaction(query):
            put_reactions(out, beam, k, query.kind == codes.REACTION_MOMENTS)
        else:
            put_extremes(out, beam, query, column, k, i and same_diagram(query, query - 1))
        out += items_of(query, &analysis.loaded.beam) * (1 + (query.kind == codes.EXTREME))


cdef bint answer_in_order(void* state, Block* block) noexcept nogil:
    cdef OrderedBeam* beam = <OrderedBeam*>state
    cdef mask wrong
    cdef Py_ssize_t k
    if beam.count == 0:
        find_order(beam, block)
    for k in range(block.packs):
        wrong = solve_in_order(beam, block.column, k)
        if any_of(wrong) and not block.declines and passes_screen(block):
            block.gives_up = True
            return False
        decline(block, k, wrong)
        put_answers(block.out, beam, block.column, k)
    return True


cdef bint open_ordered_beam(
    OrderedBeam* beam, Frame* f, const Plan* plan, const Analysis* analysis
) noexcept nogil:
    """Returns whether there was memory for it."""
    cdef Py_ssize_t i, most = plan.segments + 2 * plan.loads
    beam.analysis, beam.count, beam.segments = analysis, 0, plan.segments
    beam.degree, beam.turns, beam.curve.room = plan.degree, plan.beam.supports > 2, 0
    for i in range(analysis.queries):
        beam.turns |= analysis.query[i].quantity >= codes.SLOPE
    beam.stretch = <Stretch*>reserve(&f.arena, most * sizeof(Stretch))
    beam.on = <Stretched*>reserve(&f.arena, most * sizeof(Stretched))
    beam.first = <int*>reserve(&f.arena, (plan.segments + 1) * sizeof(int))
    beam.sizes = <Slot*>reserve(&f.arena, most * plan.loads * sizeof(Slot))
    resize_curve(&beam.curve, most, &f.arena)
    return open_pinned_beam(&beam.pinned, &plan.beam, &f.arena)


cdef bint by_order(
    Frame* f, const Plan* plan, const Analysis* analysis, Screen* screen
) noexcept nogil:
    cdef OrderedBeam beam
    return open_ordered_beam(&beam, f, plan, analysis) and answer_blocks(
        f, analysis, screen, answer_in_order, &beam
    )
