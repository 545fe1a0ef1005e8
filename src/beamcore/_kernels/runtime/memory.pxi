# needs: runtime/arena
#
# Moving samples between arrays of any type and strides, and packs that lie side by side.

from libc.stdint cimport int8_t, int16_t, int32_t, int64_t, uint8_t, uint16_t, uint32_t, uint64_t
from libc.string cimport memcpy

from beamcore._kernels.job cimport MAX_DIMS, Chunk, Fault, Job, Kernel, Operand, Slot, Step

cdef union Item:
    char raw[16]
    double f8[2]
    float f4
    int8_t i1
    int16_t i2
    int32_t i4
    int64_t i8
    uint8_t u1
    uint16_t u2
    uint32_t u4
    uint64_t u8

cdef struct Tile:
    # Part of a row along the batch's last axis, or whole rows one after another.
    int rows
    int length

cdef struct Column:
    # One number of every sample in a block, as packs.
    const char* data
    Py_ssize_t step  # in bytes; 0 if all the packs are alike

cdef struct Cursor:
    # Where some consecutive samples lie in the batch.
    int ndim
    int tiles
    int count
    bint whole  # they are whole packs in one row
    Tile* tile
    Py_ssize_t* index  # of each tile's first sample, along each axis


cdef void open_cursor(Cursor* at, int ndim, int most_samples, Arena* arena) noexcept nogil:
    cdef int tiles = most_samples // 2 + 2  # no row is shorter than two
    at.ndim = ndim
    at.tile = <Tile*>reserve(arena, tiles * sizeof(Tile))
    at.index = <Py_ssize_t*>reserve(arena, tiles * ndim * sizeof(Py_ssize_t))


cdef void seek(Cursor* at, const Py_ssize_t* shape, Py_ssize_t sample, int count) noexcept nogil:
    """Find the `count` samples from `sample`."""
    cdef int last = at.ndim - 1, d, left = count
    cdef Py_ssize_t* index = at.index
    cdef Tile* tile = at.tile
    for d in range(last, 0, -1):
        index[d] = sample % shape[d]
        sample //= shape[d]
    index[0] = sample
    while True:
        tile[0] = Tile(1, <int>min(left, shape[last] - index[last]))
        if last and tile.length == shape[last]:
            tile.rows = <int>min(left // tile.length, shape[last - 1] - index[last - 1])
        left -= tile.rows * tile.length
        if not left:
            break
        index += at.ndim
        for d in range(last):
            index[d] = index[d - at.ndim]
        index[last] = 0
        d = last - 1
        index[d] += tile.rows
        while index[d] == shape[d]:
            index[d] = 0
            d -= 1
            index[d] += 1
        tile += 1
    at.tiles = <int>(tile - at.tile) + 1
    at.count = count
    at.whole = at.tile.length == count and count % LANES == 0


cdef inline char* address(const Cursor* at, const Operand* operand, int tile) noexcept nogil:
    cdef const Py_ssize_t* index = at.index + tile * at.ndim
    cdef char* p = operand.data + index[0] * operand.strides[0]
    cdef int d
    for d in range(1, at.ndim):
        p += index[d] * operand.strides[d]
    return p


cdef inline Py_ssize_t row_stride(const Cursor* at, const Operand* operand) noexcept nogil:
    return operand.strides[at.ndim - 2] if at.ndim > 1 else 0


cdef inline char* lane_address(const Cursor* at, const Operand* operand, int n) noexcept nogil:
    cdef int k = 0
    cdef char* p
    while n >= at.tile[k].rows * at.tile[k].length:
        n -= at.tile[k].rows * at.tile[k].length
        k += 1
    p = address(at, operand, k)
    while n >= at.tile[k].length:
        n -= at.tile[k].length
        p += row_stride(at, operand)
    return p + n * operand.strides[at.ndim - 1]


cdef inline bint in_place(const Cursor* at, const Operand* operand) noexcept nogil:
    """Whether the operand's own memory holds these samples as whole packs, side by side."""
    if at.whole or not operand.packed:
        return operand.packed
    return at.tiles == 1 and at.count % LANES == 0 and (
        row_stride(at, operand) == 8 * <Py_ssize_t>at.tile.length
    )


cdef inline bint is_double(const Operand* operand) noexcept nogil:
    return operand.kind == b"f" and operand.itemsize == 8 and not operand.swapped


cdef inline double converted(const Operand* operand, const char* p) noexcept nogil:
    cdef Item item
    cdef int k, size = operand.itemsize
    if operand.swapped:
        for k in range(size):
            item.raw[k] = p[size - 1 - k]
    elif size == 8:
        memcpy(&item, p, 8)
    elif size == 4:
        memcpy(&item, p, 4)
    else:
        memcpy(&item, p, size)
    if operand.kind == b"f":
        return item.f8[0] if size == 8 else item.f4
    if operand.kind == b"i":
        return item.i8 if size == 8 else item.i4 if size == 4 else item.i2 if size == 2 else item.i1
    return item.u8 if size == 8 else item.u4 if size == 4 else item.u2 if size == 2 else item.u1


cdef inline int read_dual_packs(
    num* into, int count, const Operand* operand, const char* p, Py_ssize_t stride
) noexcept nogil:
    cdef bint has_rates = operand.kind == b"c"
    cdef int k
    if not (has_rates or is_double(operand)):
        return 0
    for k in range(count // LANES):
        into[k] = dual(gather_f8(p, stride), gather_f8(p + 8, stride) if has_rates else <num>0.0)
        p += LANES * stride
    return count - count % LANES


cdef inline void prefetch_items(const char* p, Py_ssize_t stride) noexcept nogil:
    """Those of the pack one block ahead."""
    cdef Py_ssize_t k, gap = max(stride, 64) if stride > 0 else min(stride, -64)
    for k in range((LANES * stride + gap - stride) // gap):
        prefetch_line(p, AHEAD // 8 * stride + k * gap)


cdef inline void gather_doubles(
    char* target, int packs, const char* p, Py_ssize_t stride, bint in_table
) noexcept nogil:
    """The columns of a table share their cache lines. So each sends for its own share of the rows
    to come, and memory is kept busy while all of them are read."""
    cdef Py_ssize_t ahead = 0
    cdef int _, k
    if in_table and 8 < stride <= 256:
        ahead = AHEAD // 8 * stride + <uintptr_t>p % <size_t>stride * (LANES - 1)
    for _ in range(packs):
        if ahead:
            for k in range(0, 8 * LANES, 64):
                prefetch_line(p, ahead + k)
        else:
            prefetch_items(p, stride)
        store_lanes(target, gather_f8(p, stride))
        target += 8 * LANES
        p += LANES * stride


cdef inline int read_packs(
    num* into, int first, int count, const Operand* operand, const char* p, Py_ssize_t stride
) noexcept nogil:
    """Read as much of a run as fills whole packs of the common types; say how much that is."""
    cdef char* target = <char*>into + 8 * first
    cdef bint wide = operand.itemsize == 8, real = operand.kind == b"f"
    cdef num value
    cdef int _
    if DUAL:
        count = 0 if first % LANES else count
        return read_dual_packs(into + first // LANES, count, operand, p, stride)
    if operand.swapped or not (real or (operand.kind == b"i" and operand.itemsize >= 4)):
        return 0
    if stride == 0:
        value = converted(operand, p)
    elif real and wide:
        gather_doubles(target, count // LANES, p, stride, operand.in_table)
        return count - count % LANES
    for _ in range(count // LANES):
        if real and stride == 4:
            prefetch_lanes(p)
            value = load_floats(p)
        elif stride:
            prefetch_items(p, stride)
            if real:
                value = gather_f4(p, stride)
            else:
                value = gather_i8(p, stride) if wide else gather_i4(p, stride)
        store_lanes(target, value)
        target += 8 * LANES
        p += LANES * stride
    return count - count % LANES


cdef inline void read_items(
    num* into, int first, int gap, int count, const Operand* operand, const char* p,
    Py_ssize_t stride,
) noexcept nogil:
    """Read items one by one, into lanes that are `gap` apart."""
    cdef Py_ssize_t n
    cdef double parts[2]
    if is_double(operand):
        for n in range(count):
            memcpy(parts, p + n * stride, 8)
            set_lane(into, first + n * gap, parts[0], 0.0)
    elif DUAL and operand.kind == b"c":
        for n in range(count):
            memcpy(parts, p + n * stride, 16)
            set_lane(into, first + n * gap, parts[0], parts[1])
    else:
        for n in range(count):
            set_lane(into, first + n * gap, converted(operand, p + n * stride), 0.0)


cdef void read_run(
    num* into, int first, int count, const Operand* operand, const char* p, Py_ssize_t stride
) noexcept nogil:
    cdef int done = read_packs(into, first, count, operand, p, stride)
    if done < count:
        read_items(into, first + done, 1, count - done, operand, p + done * stride, stride)


cdef inline void write_run(
    const num* values, int first, int count, const Operand* operand, char* p, Py_ssize_t stride
) noexcept nogil:
    cdef Py_ssize_t n
    cdef double parts[2]
    for n in range(count):
        parts[0] = lane(values[0], first + n)
        if DUAL and operand.kind == b"c":
            parts[1] = lane_rate(values[0], first + n)
            memcpy(p + n * stride, parts, 16)
        else:
            memcpy(p + n * stride, parts, 8)


cdef inline void pad(num* values, int count) noexcept nogil:
    """Fill the last pack's unused lanes with copies of its first, so that they behave alike."""
    cdef int n
    values += count // LANES
    for n in range(count % LANES or LANES, LANES):
        set_lane(values, n, lane(values[0], 0), lane_rate(values[0], 0))


cdef void copy_in(
    num* into, const Cursor* at, const Operand* operand, Py_ssize_t item
) noexcept nogil:
    cdef Py_ssize_t across = operand.strides[at.ndim - 1], down = row_stride(at, operand)
    cdef const char* p
    cdef Tile tile
    cdef int k, i, done = 0
    for k in range(at.tiles):
        tile, p = at.tile[k], address(at, operand, k) + item * operand.step
        if tile.length < min(tile.rows, 16):  # the inner loop takes the long way
            for i in range(tile.length):
                read_items(into, done + i, tile.length, tile.rows, operand, p + i * across, down)
        else:
            for i in range(tile.rows):
                read_run(into, done + i * tile.length, tile.length, operand, p + i * down, across)
        done += tile.rows * tile.length
    pad(into, done)


cdef void copy_out(
    const Cursor* at, const Operand* operand, Py_ssize_t item, const num* values
) noexcept nogil:
    cdef Py_ssize_t across = operand.strides[at.ndim - 1], down = row_stride(at, operand)
    cdef char* p
    cdef Tile tile
    cdef int k, i, done = 0
    for k in range(at.tiles):
        tile, p = at.tile[k], address(at, operand, k) + item * operand.step
        for i in range(tile.rows):
            write_run(values, done, tile.length, operand, p + i * down, across)
            done += tile.length


cdef inline Column column_of(const Cursor* at, const Operand* operand, num* spare) noexcept nogil:
    """The samples where they lie, or else copied into `spare`."""
    if not DUAL and in_place(at, operand):
        return Column(address(at, operand, 0), sizeof(num))
    copy_in(spare, at, operand, 0)
    return Column(<const char*>spare, sizeof(num))


cdef inline num pack_of(Column column, Py_ssize_t k) noexcept nogil:
    cdef const char* p = column.data + k * column.step
    return (<const num*>p)[0] if DUAL else load_lanes(p)


cdef inline num pack_and_prefetch(Column column, Py_ssize_t k) noexcept nogil:
    """For loops that are slow enough to hide the wait for the next block."""
    prefetch_lanes(column.data + k * column.step)
    return pack_of(column, k)


cdef inline void read(
    num* into, const Cursor* at, const Operand* operand, Py_ssize_t item
) noexcept nogil:
    cdef const char* p
    if at.whole and operand.packed:
        p = address(at, operand, 0) + item * operand.step
        prefetch_lanes(p)
        into[0] = load_lanes(p)
    else:
        copy_in(into, at, operand, item)


cdef inline void write(
    const Cursor* at, const Operand* operand, Py_ssize_t item, num values
) noexcept nogil:
    cdef char* p
    cdef num held
    if at.whole and operand.packed:
        p = address(at, operand, 0) + item * operand.step
        prefetch_lanes(p)
        store_lanes(p, values)
    else:
        held = values
        copy_out(at, operand, item, &held)
