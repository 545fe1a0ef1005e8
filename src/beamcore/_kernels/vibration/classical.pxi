# needs: runtime/packs, simd/elementary
#
# The uniform beam with classical ends: the roots of its frequency equations, and its shapes.

cdef struct Classical:
    Py_ssize_t quarters  # root n lies near (n + quarters/4) pi
    Py_ssize_t start  # -1 if x = 0 is clamped, 1 if it is free, 0 for a sine or cosine
    Py_ssize_t phase  # then: 0 for the sine, 1 for the cosine
    Py_ssize_t rigid_modes
    Py_ssize_t mirrored  # the ends are in the other order from the table's
    Py_ssize_t derivative
    Slot n
    Slot xi

cdef struct Shape:
    # growing exp(u - root) + fading exp(-u) + cos cos(u) + sin sin(u), where u = root xi
    num root
    num growing
    num fading
    num cos
    num sin


cdef num classical_root(const Classical* ends, num n) noexcept nogil:
    """The asymptote plus an offset d, which is found on its own scale and so loses no digits.

    cos cosh = +-1 becomes sin d = +-sech(root); tan = +-tanh becomes tan d = -+exp(-2 root).
    """
    cdef num quarters = 4.0 * n + <double>ends.quarters, near = quarters * (0.25 * M_PI)
    cdef num d = 0.0, e, term
    cdef Turn turn
    cdef int _
    if ends.start and any_of(lt(near, 45.0)):
        for _ in range(5):
            e = decay(near + d)
            turn = turn_of(d)
            if ends.quarters % 2:
                term = <double>ends.quarters * e * e
                d -= (turn.sin + term * turn.cos) / (turn.cos - term * (turn.sin + 2.0 * turn.cos))
            else:
                term = where(is_odd(n), 2.0, -2.0) * e / (1.0 + e * e)
                d -= (turn.sin - term) / (turn.cos + term * (1.0 - e * magnitude(term)))
    return near + (d + quarters * 3.061616997868383e-17)  # the rest of pi/4


cdef Shape classical_shape(const Classical* ends, num n) noexcept nogil:
    """The table's functions, rearranged so that no two large terms cancel."""
    cdef num root = classical_root(ends, n), q = decay(root), scale = 1.0, growing, ratio, held
    cdef Turn turn = turn_of(root)
    cdef Shape shape = Shape(root, 0.0, 0.0, <double>ends.phase, <double>(1 - ends.phase))
    cdef double start = ends.start
    cdef int _
    if ends.start:
        if ends.quarters > 0:
            growing = (turn.cos - turn.sin - q) / (1.0 - q * (q + 2.0 * turn.sin))
        elif ends.quarters == -2:
            growing = (turn.sin - turn.cos - q) / (1.0 - q * (q - 2.0 * turn.sin))
        else:
            growing = (turn.cos + turn.sin + q) / (1.0 + q * (q + 2.0 * turn.cos))
        ratio = 1.0 - 2.0 * growing * q
        shape = Shape(root, growing, 0.5 * (1.0 + ratio), start, -start * ratio)
    if ends.mirrored:
        # Each mode changes sign once more than the one below it, rigid modes included.
        scale = where(is_odd(n + <double>(ends.rigid_modes + ends.derivative)), 1.0, -1.0)
    for _ in range(ends.derivative):
        held = shape.cos
        shape.fading = -shape.fading
        shape.cos = shape.sin
        shape.sin = -held
        scale *= root
    return Shape(
        root, scale * shape.growing, scale * shape.fading, scale * shape.cos, scale * shape.sin
    )


cdef void run_classical(Frame* f) noexcept nogil:
    cdef const Classical* ends = <const Classical*>f.job.request
    cdef Shape shape
    cdef Turn turn
    cdef num n, xi
    cdef bint known = False
    while next_pack(f):
        n = f.slot[ends.n]
        refuse(f, ~eq(nearest(n), n), codes.BAD_MODE_NUMBER, n, 0.0, 0.0)
        if f.job.task == codes.TABLE_ROOTS:
            emit(f, 0, 0, classical_root(ends, n))
            continue
        if not known:
            shape = classical_shape(ends, n)
            known = not f.job.varies[ends.n]
        xi = clamped(f.slot[ends.xi], 1.0, COINCIDENT)
        if ends.mirrored:
            xi = 1.0 - xi
        turn = turn_of(shape.root * xi)
        emit(
            f, 0, 0,
            shape.growing * decay(shape.root * (1.0 - xi)) + shape.fading * decay(shape.root * xi)
            + shape.cos * turn.cos + shape.sin * turn.sin,
        )
