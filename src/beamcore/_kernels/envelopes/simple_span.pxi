# needs: envelopes/travel, solver
#
# The absolute largest moment on a simple span under moving axles, in closed form.


cdef void run_simple_span_peak(Frame* f, Plan* plan) noexcept nogil:
    """The largest moment anywhere on a simple span under a train of axles, times `sign`.

    It lies under an axle. While the same axles are on the span, the moment under each is a
    parabola in the train's position.
    """
    cdef const Travel* code = <const Travel*>f.job.request
    cdef bint both_ways = code.both_ways
    cdef double sign = code.sign
    cdef Train train
    cdef Line line
    cdef Merge merge
    cdef Best best
    cdef num edges[3]
    cdef num place[2]
    cdef num due[2]
    cdef num L, r, position, following, unused, width, middle, total, first, centre
    cdef num x, t, load, behind, behind_moment, value, rise
    cdef mask on
    cdef Py_ssize_t j, low, high, _
    train.count = code.axles
    train.offset = reserve_nums(&f.arena, train.count + 1)
    train.weight = reserve_nums(&f.arena, train.count)
    line.edge, line.count = edges, 2
    merge.place, merge.due = place, due
    while next_pack(f):
        L = f.slot[plan.beam.length]
        r = 1.0 / L
        edges[0] = 0.0
        edges[1] = L
        edges[2] = INFINITY
        read_train(&train, code, f.slot, False)
        begin_merge(&merge, &line, &train)
        best = no_best(0.0)
        for j in range(train.count):
            best.tie = greater(best.tie, 0.1 * TIE * L * magnitude(train.weight[j]))
        best.score = best.top = 0.0
        low = high = 0
        position = next_crossing(&merge, &unused, &unused)
        for _ in range(2 * train.count - 1):
            if cancelled(f.job):
                return
            following = next_crossing(&merge, &unused, &unused)
            width = following - position
            middle = position + 0.5 * width
            while high < train.count and any_of(f.ok & lt(train.offset[high], middle)):
                high += 1
            while low < high and not any_of(f.ok & lt(middle - train.offset[low], L)):
                low += 1
            total = first = 0.0  # the loads on the span, and their moment about its left end
            for j in range(low, high):
                on = lt(train.offset[j], middle) & lt(middle - train.offset[j], L)
                load = where(on, sign * train.weight[j], 0.0)
                total += load
                first += load * (position - train.offset[j])
            centre = first * inverse_or_zero(total)
            behind = behind_moment = 0.0
            for j in range(high - 1, low - 1, -1):
                on = lt(train.offset[j], middle) & lt(middle - train.offset[j], L)
                x = position - train.offset[j]
                t = lesser(greater(0.5 * (L - centre - x), 0.0), width)
                # A parabola that opens upward peaks at an end of the stretch.
                rise = total * (L - x - width) - first
                t = where(lt(0.0, total), t, where(lt(0.0, rise), width, 0.0))
                value = (x + t) * (total - (first + total * t) * r) - (behind * x - behind_moment)
                x += t
                x = lesser(x, L - x) if both_ways else x
                on = on & lt(0.0, width)
                best.x = where(on & le(best.score - best.tie, value), lesser(x, best.x), best.x)
                consider(&best, on, value, x)
                load = where(on, sign * train.weight[j], 0.0)
                behind += load
                behind_moment += load * (position - train.offset[j])
            best.overflow += 0.0 * (first * L + total * L)
            position = following
        emit(f, 0, 0, sign * (best.top + best.overflow))
        emit(f, 1, 0, best.x + best.overflow)
