# needs: beam/nodes
#
# Laying distributed loads over the strips between sorted events.
#
# A running sum that switches loads on and off would leave the rounding error of an intense, narrow
# patch behind it. A tree of ranges only ever adds, and takes logarithmic time for each load.

cdef struct Patch:
    num first  # the keys at which it starts and stops
    num last
    num x
    num w  # its intensity at x, and its gradient
    num dw

cdef enum:
    LEAF = 16  # strips


cdef inline Py_ssize_t tree_size(Py_ssize_t strips) noexcept nogil:
    return 0 if strips <= LEAF else 8 * (strips // LEAF + 1)


cdef inline mask covers(const Patch* patch, const Event* event) noexcept nogil:
    return ~before(event.key, patch.first) & before(event.key, patch.last)


cdef inline void add_patch(num* sum, mask lanes, const Patch* patch, num x) noexcept nogil:
    sum[0] = where(lanes, sum[0] + (patch.w + patch.dw * (x - patch.x)), sum[0])
    sum[1] = where(lanes, sum[1] + patch.dw, sum[1])


cdef void spread(
    Event* event, num* tree, Py_ssize_t branch, Py_ssize_t low, Py_ssize_t high,
    const Patch* patch, mask lanes,
) noexcept nogil:
    cdef Py_ssize_t j, middle = (low + high) // 2
    cdef mask whole
    if high - low <= LEAF:
        for j in range(low, high):
            add_patch(&event[j].w, lanes & covers(patch, event + j), patch, event[j].x)
        return
    whole = lanes & covers(patch, event + low) & covers(patch, event + high - 1)
    add_patch(tree + 2 * branch, whole, patch, event[low].x)
    lanes = lanes & ~whole
    if any_of(lanes & before(event[low].key, patch.last) & le(patch.first, event[middle - 1].key)):
        spread(event, tree, 2 * branch, low, middle, patch, lanes)
    if any_of(lanes & before(event[middle].key, patch.last) & le(patch.first, event[high - 1].key)):
        spread(event, tree, 2 * branch + 1, middle, high, patch, lanes)


cdef inline void clear_tree(num* tree, Py_ssize_t strips) noexcept nogil:
    cdef Py_ssize_t k
    for k in range(tree_size(strips)):
        tree[k] = 0.0


cdef void settle_tree(
    Event* event, const num* tree, Py_ssize_t branch, Py_ssize_t low, Py_ssize_t high, num w, num dw
) noexcept nogil:
    """Hand what the branches hold down to the strips; `w` is the intensity at strip `low`."""
    cdef Py_ssize_t j, middle = (low + high) // 2
    if high - low <= LEAF:
        for j in range(low, high):
            event[j].w += w + dw * (event[j].x - event[low].x)
            event[j].dw += dw
        return
    w += tree[2 * branch]
    dw += tree[2 * branch + 1]
    settle_tree(event, tree, 2 * branch, low, middle, w, dw)
    w += dw * (event[middle].x - event[low].x)
    settle_tree(event, tree, 2 * branch + 1, middle, high, w, dw)
