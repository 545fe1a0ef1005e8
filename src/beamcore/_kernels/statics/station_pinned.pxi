# needs: statics/blocks, statics/span_loads, statics/three_moments
#
# The deflection at one station on each of a block of beams on pins, with no sorting.
#
# The station and each load are clamped to every span in turn. What lies outside a span thus stands
# on one of its supports, where it does nothing.

cdef struct PinnedSag:
    const Analysis* analysis
    PinnedBeam pinned
    num* weight  # for each span, two that turn its support moments into a deflection


cdef inline num or_nought(num distance, num tol) noexcept nogil:
    return where(lt(tol, distance), distance, 0.0)


cdef inline num patch_sag(num u, num width, num gap, num p, num q) noexcept nogil:
    """Four times the integral of `pinned_sag` over a width that starts `u` from one support and
    stops a `gap` short of the station. That is `p` from this support and `q` from the other."""
    cdef num end = u + width
    return (q * width) * (u + end) * ((gap + width) * (p + u) + gap * (p + end) + 4.0 * (p * q))


cdef inline num sag_of_span(
    PinnedSag* sag, const Column* column, Py_ssize_t k, int i, num x, num tol, bint alone
) noexcept nogil:
    """Times 6 EI, but for the support moments. A span that is `alone` has none."""
    cdef const LoadedBeam* loaded = &sag.analysis.loaded
    cdef const Load* load = loaded.load
    cdef PinnedSpan* span = sag.pinned.span + i
    cdef num A = <num>0.0 if alone else pack_of(column[loaded.beam.support[i].at], k)
    cdef num B = pack_of(column[loaded.beam.support[i + 1].at], k), h = B if alone else B - A
    cdef num r = inverse_of(h), total = 0.0, left = 0.0, right = 0.0
    cdef num p, q, size, start, end, cut, a, b
    x = where(lt(tol, x - A), where(lt(tol, B - x), x, B), A)
    p, q = x - A, B - x
    while load != loaded.load + loaded.loads:
        size, start = pack_of(column[load.first], k), pack_of(column[load.start], k)
        if load.kind == codes.POINT:
            a, b = or_nought(start - A, tol), or_nought(B - start, tol)
            total += size * pinned_sag(lesser(p, a), magnitude(x - start), lesser(q, b))
            if not alone:
                left, right = left + point_turn(size, a, b, h), right + point_turn(size, b, a, h)
        else:
            start, end = greater(start, A), lesser(pack_of(column[load.end], k), B)
            if alone or any_of(lt(tol, end - start)):
                size, cut = where(lt(tol, end - start), size, 0.0), lesser(greater(x, start), end)
                a, b = start - A, B - end
                total += (0.25 * size) * (
                    patch_sag(a, cut - start, x - cut, p, q)
                    + patch_sag(b, end - cut, cut - x, q, p)
                )
                if not alone:
                    size *= end - start
                    left += patch_turn(size, a, end - start, b, h)
                    right += patch_turn(size, b, end - start, a, h)
        load += 1
    if not alone:
        span.length, span.inverse_length, span.left, span.right = h, r, left, right
        size = p * q * r
        sag.weight[2 * i], sag.weight[2 * i + 1] = size * (h + q), size * (h + p)
    return total * r


cdef inline num sag_of_overhang(
    num* moment, const LoadedBeam* loaded, const Column* column, Py_ssize_t k,
    num root, num arm, num tol, bint right,
) noexcept nogil:
    """As a cantilever, times 6 EI, `arm` from its root. Also gives the hogging moment there."""
    cdef const Load* load = loaded.load
    cdef num total = 0.0, hogging = 0.0, size, near, far, width, cut
    while load != loaded.load + loaded.loads:
        size = pack_of(column[load.first], k)
        near = far = pack_of(column[load.start], k) - root
        if load.kind == codes.POINT:
            far = or_nought(far if right else -far, tol)
            near = lesser(far, arm)
            hogging += size * far
            total += size * free_sag(near, magnitude(far - arm))
        else:
            far = pack_of(column[load.end], k) - root
            near, far = (greater(near, 0.0), far) if right else (greater(-far, 0.0), -near)
            width = far - near
            if any_of(lt(tol, width)):
                size, cut = where(lt(tol, width), size, 0.0), lesser(greater(arm, near), far)
                hogging += (0.5 * size) * width * (near + far)
                width = near * near + cut * cut
                total += size * (
                    (cut - near) * (arm * (width + near * cut) - 0.25 * (near + cut) * width)
                    + (far - cut) * (arm * arm) * (1.5 * (cut + far) - arm)
                )
        load += 1
    moment[0] = hogging
    return total


cdef inline num sag_of_beam(
    PinnedSag* sag, Block* block, Py_ssize_t k, num x, num tol
) noexcept nogil:
    """Times 6 EI."""
    cdef const LoadedBeam* loaded = &sag.analysis.loaded
    cdef const Beam* beam = &loaded.beam
    cdef const Column* column = block.column
    cdef PinnedBeam pinned = sag.pinned
    cdef num total = 0.0, before = 0.0, beyond = 0.0, root
    cdef int i, last = pinned.spans
    pinned.moment[0] = pinned.moment[last] = 0.0
    if not left_held(beam):
        root = pack_of(column[beam.support[0].at], k)
        before = or_nought(root - x, tol)
        total = sag_of_overhang(pinned.moment, loaded, column, k, root, before, tol, False)
    if not right_held(beam):
        root = pack_of(column[beam.support[last].at], k)
        beyond = or_nought(x - root, tol)
        total += sag_of_overhang(pinned.moment + last, loaded, column, k, root, beyond, tol, True)
    if last == 0:
        return total
    for i in range(last):
        total += sag_of_span(sag, column, k, i, x, tol, False)
    if last > 1:
        decline(block, k, find_support_moments(pinned))
    for i in range(last):
        total -= sag.weight[2 * i] * pinned.moment[i] + sag.weight[2 * i + 1] * pinned.moment[i + 1]
    if not left_held(beam):
        total -= before * end_turn(pinned, 0, False)
    if not right_held(beam):
        total -= beyond * end_turn(pinned, last - 1, True)
    return total


cdef inline bint fill_sags(PinnedSag* sag, Block* block, bint alone) noexcept nogil:
    cdef const Beam* beam = &sag.analysis.loaded.beam
    cdef Column lengths = block.column[beam.length], EI = block.column[beam.EI.value[0]]
    cdef Column stations = stations_of(block, sag.analysis.query)
    cdef mask ok = every(True)
    cdef num L, x, value
    cdef Py_ssize_t k
    for k in range(block.packs):
        L, x = pack_of(lengths, k), pack_and_prefetch(stations, k)
        ok = ok & surely_on_beam(x, L)
        if alone:
            value = sag_of_span(sag, block.column, k, 0, x, COINCIDENT * L, True)
        else:
            value = sag_of_beam(sag, block, k, x, COINCIDENT * L)
        put_result(block.out[0], k, value * inverse_of(6.0 * pack_of(EI, k)))
    return all_of(ok)


cdef bint answer_pinned_sag(void* state, Block* block) noexcept nogil:
    cdef PinnedSag* sag = <PinnedSag*>state
    cdef const Beam* beam = &sag.analysis.loaded.beam
    if beam.supports == 2 and left_held(beam) and right_held(beam):
        return fill_sags(sag, block, True)
    return fill_sags(sag, block, False)


cdef bint by_pinned_sags(Frame* f, const Analysis* analysis, Screen* screen) noexcept nogil:
    cdef PinnedSag sag
    sag.analysis = analysis
    sag.weight = reserve_nums(&f.arena, 2 * analysis.loaded.beam.supports)
    return open_pinned_beam(&sag.pinned, &analysis.loaded.beam, &f.arena) and answer_blocks(
        f, analysis, screen, answer_pinned_sag, &sag
    )
