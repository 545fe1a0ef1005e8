# needs: beam/nodes, runtime/frame
#
# Whether a beam can move without bending: a count of freedoms, with no threshold.

cdef struct Restraint:
    # How the part of the beam between the last hinge and here is held from the left.
    mask held
    mask locked
    num pivot
    num start
    num hinge
    num clamp


cdef inline void begin_restraint(Restraint* part) noexcept nogil:
    part.held = part.locked = every(False)
    part.pivot = part.start = 0.0
    part.hinge = part.clamp = -1.0


cdef inline void restrain(Restraint* part, num x, mask vertical, mask rotational) noexcept nogil:
    part.locked = part.locked | rotational | (vertical & part.held & lt(part.pivot, x))
    part.pivot = where(vertical & ~part.held, x, part.pivot)
    part.held = part.held | vertical


cdef inline void pass_support(Restraint* part, const Event* node) noexcept nogil:
    cdef mask support = le(0.0, node.tag), rotational = support & lt(0.0, node.b)
    restrain(part, node.x, support & lt(0.0, node.a), rotational)
    part.clamp = where(rotational, node.x, part.clamp)


cdef inline mask pass_hinge(Frame* f, Restraint* part, const Event* node) noexcept nogil:
    """Returns the lanes in which the part before this hinge can move, whatever follows it."""
    cdef mask hinge = eq(node.tag, <double>HINGE), firm = part.held & part.locked, loose
    refuse(f, hinge & eq(node.x, part.hinge), codes.HINGE_ON_HINGE, node.x, 0.0, 0.0)
    part.hinge = where(hinge, node.x, part.hinge)
    refuse(
        f, eq(node.x, part.hinge) & eq(node.x, part.clamp), codes.HINGE_ON_RESTRAINT,
        node.x, 0.0, 0.0,
    )
    hinge = hinge & eq(node.a, 0.0)
    loose = hinge & ~(part.locked | (part.held & lt(part.pivot, node.x)))
    part.start = where(hinge & firm, node.x, part.start)
    part.held = part.held & (~hinge | firm | eq(part.pivot, node.x))
    part.pivot = where(hinge, node.x, part.pivot)
    part.locked = part.locked & ~hinge
    return loose


cdef num count_freedoms(
    Frame* f, const Nodes* nodes, const Beam* beam, bint must_stand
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
        if beam.hinges and any_of(eq(node.tag, <double>HINGE) | eq(node.x, part.hinge)):
            loose = pass_hinge(f, &part, node)
            freedoms = where(loose, freedoms + 1.0, freedoms)
            if must_stand:
                refuse(f, loose, codes.FREE_TO_ROTATE, part.start, node.x, node.x)
        if nodes.grip != NULL:
            restrain(&part, node.x, nodes.grip[2 * i], nodes.grip[2 * i + 1])
    if must_stand:
        refuse(f, ~part.held & ~part.locked, codes.FREE_BODY, part.start, nodes.length, 0.0)
        refuse(f, ~part.locked, codes.FREE_TO_ROTATE, part.start, nodes.length, part.pivot)
        refuse(f, ~part.held, codes.FREE_TO_SLIDE, part.start, nodes.length, 0.0)
    return freedoms + where(part.held, 0.0, 1.0) + where(part.locked, 0.0, 1.0)
