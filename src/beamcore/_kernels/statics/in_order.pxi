# needs: beam/blocks, beam/requests, diagrams/piecewise, statics/three_moments
#
# The solver of beams on pins whose supports and loads keep one order along the beam.
#
# The order is found once, from the first block, and checked in every sample. So nothing is sorted,
# and no lane has to look up its own segment.

cdef struct Stretch:
    # From one position to the next. Loads are listed by the slots of their sizes.
    Slot at
    double key
    int node  # the index of the support or end at which it starts, or -1
    int forces  # at its start
    int couples
    int patches  # that cover it
    const Slot* size

cdef struct Stretched:
    # A pack's numbers for one stretch.
    num x
    num width
    num w
    num P
    num couple
    num shear  # just inside its start
    num moment

cdef struct OrderedBeam:
    const Analysis* analysis
    PinnedBeam pinned
    int count  # of stretches; 0 until the order is known
    int segments
    int degree  # of the shear
    bint turns  # whether the spans' rotations are needed
    Stretch* stretch
    Stretched* on
    int* first  # stretch of each segment, and of none at the end
    Slot* sizes
    num root[2]  # the hogging moment of each overhang
    Curve curve


cdef double mean_place(const Block* block, Slot at, Slot length) noexcept nogil:
    """Times a constant. Samples that are off the beam are left out."""
    cdef num total = 0.0, x, L
    cdef double key = 0.0
    cdef Py_ssize_t k
    for k in range(0, block.packs, 5):
        x, L = pack_of(block.column[at], k), pack_of(block.column[length], k)
        total += where(surely_on_beam(x, L) & finite(L), x, 0.0)
    for k in range(LANES):
        key += lane(total, k)
    return key


cdef int place_stretch(OrderedBeam* beam, const Block* block, Slot at) noexcept nogil:
    """The index of the stretch that starts there; a new one is put in its place."""
    cdef double key
    cdef int j
    for j in range(beam.count):
        if beam.stretch[j].at == at:
            return j
    key, j = mean_place(block, at, beam.analysis.loaded.beam.length), beam.count
    while j > 1 and key < beam.stretch[j - 1].key:
        beam.stretch[j] = beam.stretch[j - 1]
        j -= 1
    beam.stretch[j] = Stretch(at, key, -1, 0, 0, 0, NULL)
    beam.count += 1
    return j


cdef void list_sizes(OrderedBeam* beam, const Block* block) noexcept nogil:
    cdef const LoadedBeam* loaded = &beam.analysis.loaded
    cdef Slot* size = beam.sizes
    cdef const Load* load
    cdef Stretch* stretch
    cdef int i, j, kind, found
    for j in range(beam.count):
        stretch = beam.stretch + j
        stretch.size = size
        for kind in range(codes.POINT, codes.DISTRIBUTED + 1):
            found = 0
            for i in range(loaded.loads):
                load = loaded.load + i
                if load.kind == kind and acts_on(beam, block, load, j):
                    size[found] = load.first
                    found += 1
            (&stretch.forces)[kind - codes.POINT] = found
            size += found


cdef inline bint acts_on(
    OrderedBeam* beam, const Block* block, const Load* load, int j
) noexcept nogil:
    if load.kind != codes.DISTRIBUTED:
        return load.start == beam.stretch[j].at
    return place_stretch(beam, block, load.start) <= j and (
        load.end == beam.analysis.loaded.beam.length or j < place_stretch(beam, block, load.end)
    )


cdef void find_order(OrderedBeam* beam, const Block* block) noexcept nogil:
    cdef const LoadedBeam* loaded = &beam.analysis.loaded
    cdef const Beam* layout = &loaded.beam
    cdef const Load* load
    cdef Slot at
    cdef int i, first = left_held(layout)
    for i in range(beam.segments):
        at = layout.support[i - 1 + first].at if i else codes.ZERO
        beam.stretch[i] = Stretch(at, mean_place(block, at, layout.length), i, 0, 0, 0, NULL)
    beam.count = beam.segments
    for i in range(loaded.loads):
        load = loaded.load + i
        place_stretch(beam, block, load.start)
        if load.kind == codes.DISTRIBUTED and load.end != layout.length:
            place_stretch(beam, block, load.end)
    for i in range(beam.count):
        if beam.stretch[i].node >= 0:
            beam.first[beam.stretch[i].node] = i
    beam.first[beam.segments] = beam.count
    beam.curve.count = beam.count
    list_sizes(beam, block)


cdef inline num sum_of(
    const Column* column, const Slot* size, int count, Py_ssize_t k
) noexcept nogil:
    cdef num total = 0.0
    cdef int i
    for i in range(count):
        total += pack_of(column[size[i]], k)
    return total


cdef inline mask lay_out(
    OrderedBeam* beam, const Column* column, Py_ssize_t k, int i, num end, num tol
) noexcept nogil:
    """Fill in segment `i`'s positions and loads. Returns the lanes that are out of order."""
    cdef int j = beam.first[i], last = beam.first[i + 1] - 1
    cdef num x = pack_of(column[beam.stretch[j].at], k), following
    cdef mask wrong = le(end - x, tol)
    cdef const Stretch* stretch
    cdef Stretched* on
    for j in range(j, last + 1):
        stretch, on, following = beam.stretch + j, beam.on + j, end
        if j < last:
            following = pack_of(column[stretch[1].at], k)
            wrong = wrong | lt(tol, greater(x - following, following - end))
            following = where(le(end - following, tol), end, snapped(following, x, tol))
        on.x, on.width, x = x, following - x, following
        on.P = sum_of(column, stretch.size, stretch.forces, k)
        if stretch.couples:
            on.couple = sum_of(column, stretch.size + stretch.forces, stretch.couples, k)
        on.w = sum_of(column, stretch.size + stretch.forces + stretch.couples, stretch.patches, k)
    return wrong


cdef inline void carry_span(OrderedBeam* beam, int i, PinnedSpan* span, num end) noexcept nogil:
    """The shears of the simple span, times its length, and how far its ends turn. No load is added
    and then taken away again."""
    cdef const Stretch* stretch
    cdef Stretched* on
    cdef int j, first = beam.first[i], stop = beam.first[i + 1]
    cdef num start = beam.on[first].x, h = end - start, a, b, W, left = 0.0, right = 0.0
    cdef num ahead = 0.0, behind = 0.0
    for j in range(stop - 1, first - 1, -1):
        stretch, on = beam.stretch + j, beam.on + j
        b = end - on.x
        if stretch.patches:
            ahead += (on.w * on.width) * (b - 0.5 * on.width)
        on.shear = ahead
        if stretch.forces:
            ahead += on.P * b
        if stretch.couples:
            behind += on.couple
    for j in range(first, stop):
        stretch, on = beam.stretch + j, beam.on + j
        a, b = on.x - start, end - on.x
        if stretch.forces:
            behind += on.P * a
            if beam.turns:
                left, right = left + point_turn(on.P, a, b, h), right + point_turn(on.P, b, a, h)
        if stretch.couples and beam.turns:
            left, right = left + couple_turn(on.couple, a, b), right - couple_turn(on.couple, b, a)
        on.shear -= behind
        if stretch.patches:
            W = on.w * on.width
            behind += W * (a + 0.5 * on.width)
            if beam.turns:
                b = end - on[1].x if j + 1 < stop else <num>0.0
                left += patch_turn(W, a, on.width, b, h)
                right += patch_turn(W, b, on.width, a, h)
    span.length, span.inverse_length, span.left, span.right = h, inverse_of(h), left, right


cdef inline void finish_span(OrderedBeam* beam, int i, int span) noexcept nogil:
    cdef const num* hogging = beam.pinned.moment + span
    cdef num r = beam.pinned.span[span].inverse_length, moment = -hogging[0]
    cdef Stretched* on
    cdef int j
    for j in range(beam.first[i], beam.first[i + 1]):
        on = beam.on + j
        on.shear = (on.shear + (hogging[0] - hogging[1])) * r
        on.moment = moment = moment + on.couple if beam.stretch[j].couples else moment
        moment += on.width * (on.shear - 0.5 * on.w * on.width)


cdef num carry_overhang(OrderedBeam* beam, int i, bint right) noexcept nogil:
    """From the tip inward. Returns the hogging moment at its root."""
    cdef num shear = 0.0, moment = 0.0, W
    cdef Stretched* on
    cdef int n, j
    for n in range(beam.first[i + 1] - beam.first[i]):
        j = beam.first[i + 1] - 1 - n if right else beam.first[i] + n
        on = beam.on + j
        W = on.w * on.width
        if right:
            on.shear, on.moment = shear + W, moment - on.width * (shear + 0.5 * W)
            shear = on.shear + on.P
            moment = on.moment - on.couple if beam.stretch[j].couples else on.moment
        else:
            on.shear = shear - on.P
            on.moment = moment + on.couple if beam.stretch[j].couples else moment
            shear, moment = on.shear - W, on.moment + on.width * (on.shear - 0.5 * W)
    return -moment


cdef mask solve_in_order(OrderedBeam* beam, const Column* column, Py_ssize_t k) noexcept nogil:
    """Returns the lanes for which the method will not do."""
    cdef const Beam* layout = &beam.analysis.loaded.beam
    cdef PinnedBeam pinned = beam.pinned
    cdef num L = pack_of(column[layout.length], k), tol = COINCIDENT * L, end
    cdef mask wrong = every(False)
    cdef int i, before = not left_held(layout)
    beam.curve.length, beam.curve.tol = L, tol
    beam.root[0] = beam.root[1] = 0.0
    for i in range(beam.segments):
        end = L
        if i + 1 < beam.segments:
            end = pack_of(column[beam.stretch[beam.first[i + 1]].at], k)
        wrong = wrong | lay_out(beam, column, k, i, end, tol)
        if 0 <= i - before < pinned.spans:
            carry_span(beam, i, pinned.span + i - before, end)
        else:
            beam.root[i >= before] = carry_overhang(beam, i, i >= before)
    pinned.moment[0] = beam.root[0]
    pinned.moment[pinned.spans] = beam.root[1]
    wrong = wrong | find_support_moments(pinned)
    for i in range(pinned.spans):
        finish_span(beam, i + before, i)
    return wrong
