# needs: beam/nodes, envelopes/bernstein, envelopes/requests, runtime/arena
#
# A vehicle as rigid trains of loads, and the order in which they cross a row of breakpoints.

cdef enum:
    # The trains of a vehicle. Without a variable gap there is only the first.
    SHORTEST = 0
    LONGEST = 1
    FRONT = 2
    REAR = 3

cdef struct Train:
    # With the vehicle's front at p, an item stands at p - offset.
    num endless  # a load per length on all that lies to the right of the items
    num* offset  # in increasing order, then infinity
    num* load  # for each item a force, and a load per length on all that lies to its left
    Py_ssize_t count

cdef struct Weight:
    # The loads of one sign.
    num axles
    num lump  # no length h carries more of the axles than lump + density h
    num density
    num spread  # the total of the loads per length
    num intensity  # their greatest

cdef struct Convoy:
    num heaviest  # the trains' loads are divided by this
    num length
    num play
    num tol
    num edges  # the sum of the steps in the load per length
    num stop[2]
    Weight weight[2]
    Train train[2][4]  # heading right, and left
    const Vehicle* vehicle
    int trains

cdef struct Merge:
    # The sums few[i] + many[j] in increasing order, with one place in `many` for each of `few`.
    const num* few
    const num* many
    Py_ssize_t few_count
    Py_ssize_t many_count
    num* place
    num* due


cdef inline bint belongs(const Axle* item, int train) noexcept nogil:
    return train < FRONT or item.rear == train - FRONT


cdef void open_convoy(Convoy* convoy, const Vehicle* vehicle, Arena* arena) noexcept nogil:
    cdef Train* train
    cdef Py_ssize_t i
    cdef int heading, which
    convoy.vehicle = vehicle
    convoy.trains = 1 if vehicle.play == codes.ZERO else 4
    for heading in range(1 + vehicle.both_ways):
        for which in range(convoy.trains):
            train = &convoy.train[heading][which]
            train.count = 0
            for i in range(vehicle.items):
                train.count += belongs(vehicle.item + i, which)
            train.offset = reserve_nums(arena, train.count + 1)
            train.load = reserve_nums(arena, 2 * train.count)


cdef void read_train(Convoy* convoy, int which, const num* slot, Event* row) noexcept nogil:
    """`row` has room for the items."""
    cdef const Vehicle* vehicle = convoy.vehicle
    cdef const Axle* item
    cdef Train* train = &convoy.train[0][which]
    cdef Train* back = &convoy.train[1][which]
    cdef num scale = 1.0 / convoy.heaviest
    cdef Py_ssize_t i, n = 0
    for i in range(vehicle.items):
        item = vehicle.item + i
        if belongs(item, which):
            row[n].key, row[n].tag, row[n].a = slot[item.behind], slot[item.P], slot[item.w]
            if which == LONGEST and item.rear:
                row[n].key += convoy.play
            n += 1
    if vehicle.patches:
        sort_events(row, n, 3)
    train.offset[n], train.endless = INFINITY, 0.0
    for i in range(n):
        train.offset[i] = row[i].key
        train.load[2 * i], train.load[2 * i + 1] = scale * row[i].tag, scale * row[i].a
    if not vehicle.both_ways:
        return
    back.offset[n] = INFINITY
    back.endless = <num>0.0 if which == FRONT else scale * slot[vehicle.endless]
    for i in range(n):
        back.offset[n - 1 - i] = -train.offset[i]
        back.load[2 * (n - 1 - i)] = train.load[2 * i]
        back.load[2 * (n - 1 - i) + 1] = -train.load[2 * i + 1]


cdef void weigh(Convoy* convoy, const num* slot, const num* length, int sense) noexcept nogil:
    """Edges are listed after the axles, each patch's front and then its back."""
    cdef const Vehicle* vehicle = convoy.vehicle
    cdef const Train* train = &convoy.train[0][SHORTEST]
    cdef const Axle* item
    cdef Weight* weight = convoy.weight + sense
    cdef num load, excess = 0.0, extent = train.offset[train.count - 1] - train.offset[0]
    cdef double sign = 2.0 * sense - 1.0
    cdef Py_ssize_t i = 0
    weight.axles = weight.lump = weight.spread = weight.intensity = 0.0
    while i < vehicle.items:
        item = vehicle.item + i
        weight.axles += greater(sign * slot[item.P], 0.0)
        if item.w != codes.ZERO:
            load = greater(sign * slot[item.w], 0.0)
            weight.intensity += load
            i += 1
            weight.spread += load * (
                slot[item[1].behind] - slot[item.behind] if i < vehicle.items else length[0]
            )
        i += 1
    weight.density = weight.axles / greater(extent, length[0])
    for i in range(train.count):
        if i:
            excess = greater(excess - weight.density * (train.offset[i] - train.offset[i - 1]), 0.0)
        excess += greater(sign * convoy.heaviest * train.load[2 * i], 0.0)
        weight.lump = greater(weight.lump, excess)


cdef void read_convoy(
    Convoy* convoy, const num* slot, const num* length, const num* span, Event* row
) noexcept nogil:
    """`span` is the length over which a typical influence line matters."""
    cdef const Vehicle* vehicle = convoy.vehicle
    cdef const Train* longest = &convoy.train[0][LONGEST if convoy.trains > 1 else SHORTEST]
    cdef const Axle* item
    cdef num heaviest = 0.0, spread = 0.0, width
    cdef Py_ssize_t i
    cdef int k
    convoy.edges = 0.0
    for i in range(vehicle.items):
        item = vehicle.item + i
        convoy.edges += magnitude(slot[item.w])
        heaviest = greater(heaviest, magnitude(slot[item.P]))
    i = 0
    while i < vehicle.items:
        item = vehicle.item + i
        i += 1 + (item.w != codes.ZERO)
        if item.w != codes.ZERO:  # a narrow patch is a difference of two areas, and as rough
            width = slot[item[1].behind] - slot[item.behind] if i <= vehicle.items else span[0]
            spread += magnitude(slot[item.w]) * lesser(greater(width, 0.125 * span[0]), span[0])
    heaviest = greater(heaviest, spread)
    convoy.heaviest = primal(where(lt(heaviest, 1e-300), 1e-300, heaviest))
    convoy.play = slot[vehicle.play]
    for k in range(convoy.trains):
        read_train(convoy, k, slot, row)
    for k in range(2):
        weigh(convoy, slot, length, k)
        convoy.stop[k] = slot[vehicle.stop[k]] if vehicle.stops else <num>((2 * k - 1) * INFINITY)
    convoy.length = longest.offset[longest.count - 1] - longest.offset[0]
    convoy.tol = COINCIDENT * primal(length[0] + convoy.length + magnitude(longest.offset[0]))


cdef inline bint is_short(const Train* train, Py_ssize_t edges) noexcept nogil:
    """Whether its items are the `few` of a merge."""
    return train.count <= edges


cdef void begin_merge(
    Merge* merge, const num* edge, Py_ssize_t edges, const Train* train
) noexcept nogil:
    """Infinity follows the edges."""
    cdef Py_ssize_t i
    if is_short(train, edges):
        merge.few, merge.few_count = train.offset, train.count
        merge.many, merge.many_count = edge, edges
    else:
        merge.few, merge.few_count = edge, edges
        merge.many, merge.many_count = train.offset, train.count
    for i in range(merge.few_count):
        merge.place[i] = 0.0
        merge.due[i] = merge.few[i] + merge.many[0]


cdef inline num next_crossing(Merge* merge, num* few, num* many) noexcept nogil:
    """Take the earliest sum that is left; `few` and `many` receive its two indices."""
    cdef num due = merge.due[0], index = 0.0, place = merge.place[0], base = merge.few[0], following
    cdef mask first
    cdef Py_ssize_t i
    for i in range(1, merge.few_count):
        first = before(merge.due[i], due)
        due = where(first, merge.due[i], due)
        index = where(first, <double>i, index)
        place = where(first, merge.place[i], place)
        base = where(first, merge.few[i], base)
    few[0] = index
    many[0] = place = lesser(place, merge.many_count - 1.0)  # a bad sample must stay in range
    gather(&following, merge.many, 1, 1, place + 1.0, 1, merge.many_count)
    for i in range(merge.few_count):
        first = eq(index, <double>i)
        merge.place[i] = where(first, place + 1.0, merge.place[i])
        merge.due[i] = where(first, base + following, merge.due[i])
    return due


cdef inline num next_load(
    Merge* merge, const Train* train, Py_ssize_t edges, num* item, num* edge
) noexcept nogil:
    """The train's position when one of its items next meets an edge."""
    cdef bint short = is_short(train, edges)
    return next_crossing(merge, item if short else edge, edge if short else item)
