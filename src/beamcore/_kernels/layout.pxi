# Reading a beam's description, and putting what stands along it in order, lane by lane.

cdef struct Profile:
    # A property that is constant between steps: `count` values, and one position fewer.
    int count
    const int* value
    const int* at

cdef struct Support:
    int at
    int k
    int k_rot

cdef struct PointMass:
    int at
    int m
    int inertia

cdef struct Layout:
    int length
    int supports
    const Support* support
    int hinges
    const int* hinge
    Profile EI
    Profile kGA
    Profile mass
    int masses
    const PointMass* point_mass
    bint left_supported  # the first support is known to stand at x = 0
    bint right_supported

cdef struct Event:
    # A node, or a place where the loading changes. Events sort as wholes, lane by lane.
    num key  # the order along the beam
    num tag  # what kind of node it is: see below
    num a  # a, b and c are a node's k, k_rot and settlement; a and b are a load's P and M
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
    num length
    num tol

cdef struct Restraint:
    # How the part of the beam between the last hinge and here is held from the left.
    mask held
    mask locked
    num pivot
    num start
    num hinge
    num clamp


cdef inline const int* read_profile(Profile* profile, const int* code) noexcept nogil:
    profile[0] = Profile(code[0], code + 1, code + 1 + code[0])
    return code + 1 + profile.count + steps_of(profile)


cdef inline int steps_of(const Profile* profile) noexcept nogil:
    return max(profile.count - 1, 0)


cdef const int* read_layout(Layout* beam, const Job* job) noexcept nogil:
    """Returns what follows the beam in the description."""
    cdef const int* code = job.code
    beam.length, beam.supports = code[0], code[1]
    beam.support = <const Support*>(code + 2)
    code += 2 + 3 * beam.supports
    beam.hinges, beam.hinge = code[0], code + 1
    code = read_profile(&beam.EI, code + 1 + beam.hinges)
    code = read_profile(&beam.kGA, code)
    code = read_profile(&beam.mass, code)
    beam.masses, beam.point_mass = code[0], <const PointMass*>(code + 1)
    beam.left_supported = beam.supports > 0 and beam.support[0].at == codes.ZERO
    beam.right_supported = beam.supports > 0 and beam.support[beam.supports - 1].at == beam.length
    return code + 1 + 3 * beam.masses


cdef inline int layout_nodes(const Layout* beam) noexcept nogil:
    return beam.supports + beam.hinges + 2 - beam.left_supported - beam.right_supported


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


cdef inline void sort_events(Event* event, Py_ssize_t count, int fields) noexcept nogil:
    """Batcher's merge exchange: the same comparisons suit every lane."""
    cdef Py_ssize_t top = 1, p, q, r, d, i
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


cdef inline num clamped(num x, num length, num tol) noexcept nogil:
    """A position that coincides with an end is that end."""
    return moved(le(length - x, tol), moved(le(x, tol), x, 0.0), length)


cdef inline num snapped(num x, num previous, num tol) noexcept nogil:
    return moved(le(x - previous, tol), x, previous)


cdef inline Event* add_node(Nodes* nodes, num x, double tag) noexcept nogil:
    cdef Event* node = nodes.event + nodes.filled
    nodes.filled += 1
    node.x = clamped(x, nodes.length, nodes.tol)
    node.key = node.x
    node.tag = tag
    node.a = node.b = node.c = node.w = node.dw = 0.0
    return node


cdef inline Event* support_node(const Nodes* nodes, const Layout* beam, int i) noexcept nogil:
    """Where a support stands until the nodes are sorted."""
    if beam.right_supported and i == beam.supports - 1:
        return nodes.event + nodes.count - 1
    return nodes.event + i + 1 - beam.left_supported


cdef void begin_nodes(Nodes* nodes, const Layout* beam, const num* slot) noexcept nogil:
    """Enter the ends, supports and hinges. The two ends keep the first and last places."""
    cdef Event* node
    cdef int i
    nodes.length = slot[beam.length]
    nodes.tol = COINCIDENT * primal(nodes.length)
    nodes.filled = nodes.count - 1
    add_node(nodes, nodes.length, PLAIN)
    nodes.filled = 0
    if not beam.left_supported:
        add_node(nodes, 0.0, PLAIN)
    for i in range(beam.supports - beam.right_supported):
        add_node(nodes, slot[beam.support[i].at], i)
    for i in range(beam.supports):
        node = support_node(nodes, beam, i)
        node.tag = i
        node.a = slot[beam.support[i].k]
        node.b = slot[beam.support[i].k_rot]
    for i in range(beam.hinges):
        add_node(nodes, slot[beam.hinge[i]], HINGE)


cdef inline void add_steps(
    Nodes* nodes, const Profile* profile, int which, const num* slot
) noexcept nogil:
    cdef int i
    for i in range(steps_of(profile)):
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


cdef inline void begin_restraint(Restraint* part) noexcept nogil:
    part.held = part.locked = every(False)
    part.pivot = part.start = 0.0
    part.hinge = part.clamp = -1.0


cdef inline void pass_support(Restraint* part, const Event* node) noexcept nogil:
    cdef mask support = le(0.0, node.tag)
    cdef mask vertical = support & lt(0.0, node.a), rotational = support & lt(0.0, node.b)
    part.locked = part.locked | rotational | (vertical & part.held & lt(part.pivot, node.x))
    part.pivot = where(vertical & ~part.held, node.x, part.pivot)
    part.held = part.held | vertical
    part.clamp = where(rotational, node.x, part.clamp)


cdef inline mask pass_hinge(Frame* f, Restraint* part, const Event* node) noexcept nogil:
    """Returns the lanes in which the part before this hinge can move, whatever follows it."""
    cdef mask hinge = eq(node.tag, <double>HINGE), firm = part.held & part.locked
    cdef mask loose = hinge & ~(part.locked | (part.held & lt(part.pivot, node.x)))
    refuse(f, hinge & eq(node.x, part.hinge), codes.HINGE_ON_HINGE, node.x, 0.0, 0.0)
    part.hinge = where(hinge, node.x, part.hinge)
    refuse(
        f, eq(node.x, part.hinge) & eq(node.x, part.clamp), codes.HINGE_ON_RESTRAINT,
        node.x, 0.0, 0.0,
    )
    part.start = where(hinge & firm, node.x, part.start)
    part.held = part.held & (~hinge | firm | eq(part.pivot, node.x))
    part.pivot = where(hinge, node.x, part.pivot)
    part.locked = part.locked & ~hinge
    return loose


cdef num count_freedoms(
    Frame* f, const Nodes* nodes, const Layout* beam, bint must_stand
) noexcept nogil:
    """The number of ways in which the beam can move without bending, from its layout alone."""
    cdef Restraint part
    cdef const Event* node
    cdef num freedoms = 0.0
    cdef mask loose
    cdef int i
    begin_restraint(&part)
    for i in range(nodes.count):
        node = nodes.event + i
        pass_support(&part, node)
        if beam.hinges:
            loose = pass_hinge(f, &part, node)
            freedoms = where(loose, freedoms + 1.0, freedoms)
            if must_stand:
                refuse(f, loose, codes.FREE_TO_ROTATE, part.start, node.x, node.x)
    if must_stand:
        refuse(f, ~part.held & ~part.locked, codes.FREE_BODY, part.start, nodes.length, 0.0)
        refuse(f, ~part.locked, codes.FREE_TO_ROTATE, part.start, nodes.length, part.pivot)
        refuse(f, ~part.held, codes.FREE_TO_SLIDE, part.start, nodes.length, 0.0)
    return freedoms + where(part.held, 0.0, 1.0) + where(part.locked, 0.0, 1.0)
