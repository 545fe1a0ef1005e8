# needs: beam/records, simd/rounding
#
# Putting what stands along a beam in order, lane by lane.

cdef struct Event:
    # A node, or a place where the loading changes. Events sort as wholes, lane by lane.
    num key  # the order along the beam
    num tag  # what kind of node it is: see below
    num a  # a, b and c are a support's k, k_rot and settlement, a load's P and M, a hinge's k_rot
    num x
    num b
    num c
    num w  # what is spread from here to the next event, and its gradient
    num dw

cdef enum:
    # Tags of nodes. A support's tag is its index.
    HINGE = -1
    PLAIN = -2
    CUT_NODE = -3
    MASS_NODE = -4
    FIRST_STEP = -5  # and downward, one tag for each profile

cdef enum:
    EVENT_NUMS = 8

cdef struct Nodes:
    Event* event
    int count
    int filled
    const mask* grip  # or NULL: whether something else holds y, and the rotation, just past each
    num length
    num tol


cdef inline int layout_nodes(const Beam* beam) noexcept nogil:
    return beam.supports + beam.hinges + 2 - left_held(beam) - right_held(beam)


cdef inline void exchange(Event* p, Event* q, int fields) noexcept nogil:
    cdef mask swap = before(q.key, p.key)
    cdef num* first = &p.key
    cdef num* second = &q.key
    cdef num held
    cdef int k
    if LANES > 1 or any_of(swap):
        for k in range(fields):
            held = first[k]
            first[k] = where(swap, second[k], held)
            second[k] = where(swap, held, second[k])


cdef inline bint are_in_order(const Event* event, Py_ssize_t count) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(1, count):
        if any_of(before(event[i].key, event[i - 1].key)):
            return False
    return True


cdef inline void sort_events(Event* event, Py_ssize_t count, int fields) noexcept nogil:
    """Batcher's merge exchange: the same comparisons suit every lane."""
    cdef Py_ssize_t top = 1, p, q, r, d, i
    if count > 6 and are_in_order(event, count):
        return
    while 2 * top < count:
        top *= 2
    p = top
    while p > 0:
        q, r, d = top, 0, p
        while True:
            for i in range(count - d):
                if i & p == r:
                    exchange(event + i, event + i + d, fields)
            if q == p:
                break
            d, q, r = q - p, q // 2, p
        p //= 2


cdef inline Event* add_node(Nodes* nodes, num x, double tag) noexcept nogil:
    cdef Event* node = nodes.event + nodes.filled
    nodes.filled += 1
    node.x = clamped(x, nodes.length, nodes.tol)
    node.key = node.x
    node.tag = tag
    node.a = node.b = node.c = node.w = node.dw = 0.0
    return node


cdef inline Event* support_node(const Nodes* nodes, const Beam* beam, int i) noexcept nogil:
    """Where a support stands until the nodes are sorted."""
    if right_held(beam) and i == beam.supports - 1:
        return nodes.event + nodes.count - 1
    return nodes.event + i + 1 - left_held(beam)


cdef void begin_nodes(Nodes* nodes, const Beam* beam, const num* slot) noexcept nogil:
    """Enter the ends, supports and hinges. The two ends keep the first and last places."""
    cdef Event* node
    cdef int i
    nodes.length = slot[beam.length]
    nodes.tol = COINCIDENT * primal(nodes.length)
    nodes.grip = NULL
    nodes.filled = nodes.count - 1
    add_node(nodes, nodes.length, PLAIN)
    nodes.filled = 0
    if not left_held(beam):
        add_node(nodes, 0.0, PLAIN)
    for i in range(beam.supports - right_held(beam)):
        add_node(nodes, slot[beam.support[i].at], i)
    for i in range(beam.supports):
        node = support_node(nodes, beam, i)
        node.tag = i
        node.a = slot[beam.support[i].k]
        node.b = slot[beam.support[i].k_rot]
    for i in range(beam.hinges):
        add_node(nodes, slot[beam.hinge[i]], HINGE)


cdef inline bint steps_with(const Profile* profile, const Profile* other) noexcept nogil:
    """Whether it changes where the other does, and so needs no nodes of its own."""
    cdef int i
    for i in range(profile.steps if profile.steps == other.steps else 0):
        if profile.at[i] != other.at[i]:
            return False
    return profile.steps == other.steps


cdef inline void add_steps(
    Nodes* nodes, const Profile* profile, int which, const num* slot
) noexcept nogil:
    cdef int i
    for i in range(profile.steps):
        add_node(nodes, slot[profile.at[i]], FIRST_STEP - which)


cdef void finish_nodes(Nodes* nodes, bint in_order) noexcept nogil:
    cdef int i
    if not in_order:
        sort_events(nodes.event + 1, nodes.count - 2, 6)
    for i in range(1, nodes.count - 1):
        nodes.event[i].x = snapped(nodes.event[i].x, nodes.event[i - 1].x, nodes.tol)


cdef void follow_profile(
    num* into, Py_ssize_t stride, const Nodes* nodes, const Profile* profile, int which,
    const num* slot,
) noexcept nogil:
    """The profile's value between each node and the next."""
    cdef num step = 0.0, value = slot[profile.value[0]]
    cdef const num* source
    cdef mask change
    cdef int i, n
    for i in range(nodes.count - 1):
        change = eq(nodes.event[i].tag, <double>(FIRST_STEP - which))
        if any_of(change):
            step = where(change, step + 1.0, step)
            for n in range(LANES):
                source = slot + profile.value[<Py_ssize_t>lane(step, n)]
                set_lane(&value, n, lane(source[0], n), lane_rate(source[0], n))
        into[i * stride] = value


cdef inline num without_spring(num reaction, num k) noexcept nogil:
    """What does not hold the beam takes exactly nothing from it."""
    return where(eq(k, 0.0) & eq(tangent(k), 0.0), 0.0, moved(eq(k, 0.0), reaction, 0.0))
