# needs: diagrams/extremes, envelopes/trains
#
# The absolute largest moment on a simple span under moving axles, in closed form.


cdef void search_simple_span(
    Best* best, Frame* f, const Convoy* convoy, Merge* merge, num L, double sign
) noexcept nogil:
    """The moment, times `sign`, peaks under an axle. While the same axles are on the span, the
    moment under each is a parabola in the train's position."""
    cdef const Train* train = &convoy.train[0][SHORTEST]
    cdef num edges[3]
    cdef num r = 1.0 / L, position, following, unused, width, middle, total, first, centre
    cdef num x, t, load, behind, behind_moment, value, rise
    cdef mask on
    cdef Py_ssize_t j, low = 0, high = 0, _
    edges[0], edges[1], edges[2] = 0.0, L, INFINITY
    begin_merge(merge, edges, 2, train)
    best[0] = no_best(0.1 * TIE * L)
    best.score = best.top = 0.0
    position = next_crossing(merge, &unused, &unused)
    for _ in range(2 * train.count - 1):
        if cancelled(f.job):
            return
        following = next_crossing(merge, &unused, &unused)
        width = following - position
        middle = position + 0.5 * width
        while high < train.count and any_of(f.ok & lt(train.offset[high], middle)):
            high += 1
        while low < high and not any_of(f.ok & lt(middle - train.offset[low], L)):
            low += 1
        total = first = 0.0  # the loads on the span, and their moment about its left end
        for j in range(low, high):
            on = lt(train.offset[j], middle) & lt(middle - train.offset[j], L)
            load = where(on, sign * train.load[2 * j], 0.0)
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
            x = lesser(x, L - x) if convoy.vehicle.both_ways else x
            on = on & lt(0.0, width)
            best.x = where(on & le(best.score - best.tie, value), lesser(x, best.x), best.x)
            consider(best, on, value, x)
            load = where(on, sign * train.load[2 * j], 0.0)
            behind += load
            behind_moment += load * (position - train.offset[j])
        position = following


cdef void run_simple_span_peak(Frame* f) noexcept nogil:
    """For an envelope that is one vehicle of axles at fixed spacings."""
    cdef const EnvelopeRequest* request = <const EnvelopeRequest*>f.job.request
    cdef const Vehicle* vehicle = request.part.vehicle
    cdef Event* row = <Event*>reserve(&f.arena, vehicle.items * sizeof(Event))
    cdef int sense = request.question.sense
    cdef double sign = -1.0 if sense == codes.SMALLEST else 1.0
    cdef Convoy convoy
    cdef Merge merge
    cdef Best best, other
    cdef mask hogs
    cdef num place[2]
    cdef num due[2]
    cdef num L, value
    merge.place, merge.due = place, due
    open_convoy(&convoy, vehicle, &f.arena)
    while next_pack(f):
        L = f.slot[request.bare.beam.length]
        read_convoy(&convoy, f.slot, &L, &L, row)
        search_simple_span(&best, f, &convoy, &merge, L, sign)
        if sense == codes.LARGEST_MAGNITUDE and any_of(lt(0.0, convoy.weight[DOWN].axles)):
            search_simple_span(&other, f, &convoy, &merge, L, -1.0)
            hogs = lt(best.top + where(lt(other.x, best.x), -best.tie, best.tie), other.top)
            best.x, best.score = where(hogs, other.x, best.x), where(hogs, other.score, best.score)
            best.top = greater(best.top, other.top)
        value = sign * convoy.heaviest * dual(best.top, tangent(best.score))
        emit(f, 0, 0, value + 0.0)
        emit(f, 1, 0, best.x + 0.0 * primal(value))
