# needs: runtime/memory
#
# Handing a block of a compiled function to another family's kernel, and taking back its results.

from beamcore._kernels.routine cimport Extent, Routine, Stage

cdef struct Exchange:
    # Arrays for a stage to read and write.
    int item_size  # in bytes: a stage that carries derivatives has complex numbers
    Py_ssize_t samples  # a whole number of packs
    bint once  # the last stage had the same numbers in all of them, and solved only one
    Py_ssize_t column_size  # in bytes
    char* inputs  # only with derivatives: plain registers are read where they lie
    char* outputs
    Operand* operand
    Py_ssize_t* strides


cdef void open_exchange(
    Exchange* exchange, const Routine* function, Py_ssize_t packs, Arena* arena
) noexcept nogil:
    exchange.column_size = packs * sizeof(num)
    exchange.inputs = <char*>reserve_nums(arena, packs * function.most_inputs if DUAL else 0)
    exchange.outputs = <char*>reserve_nums(arena, packs * function.most_columns)
    exchange.operand = <Operand*>reserve(arena, function.most_operands * sizeof(Operand))
    exchange.strides = <Py_ssize_t*>reserve(arena, function.most_operands * sizeof(Py_ssize_t))


cdef inline Operand* point_operand(
    Exchange* exchange, int index, const char* data, Py_ssize_t stride
) noexcept nogil:
    """The stride is in items."""
    cdef int size = exchange.item_size
    exchange.strides[index] = stride * size
    exchange.operand[index] = Operand(
        data=<char*>data, strides=exchange.strides + index, step=0, items=1, slot=0,
        itemsize=size, kind=b"c" if size == 16 else b"f", swapped=False, in_table=False,
        packed=stride * size == 8 and exchange.samples > 1 and not exchange.once,
    )
    return exchange.operand + index


cdef void point_inputs(Exchange* exchange, const Stage* stage, const Column* column) noexcept nogil:
    cdef Column source
    cdef Operand* operand
    cdef const num* values
    cdef Py_ssize_t k, size = exchange.item_size
    cdef int i
    for i in range(stage.job.inputs + stage.has_x):
        source = column[stage.source[i]]
        if DUAL:
            operand = point_operand(exchange, i, exchange.inputs + i * exchange.column_size, 1)
            for k in range(exchange.samples // LANES):
                values = <const num*>(source.data + k * source.step)
                write_run(values, 0, LANES, operand, operand.data + k * LANES * size, size)
        else:
            operand = point_operand(exchange, i, source.data, source.step != 0)
        operand.slot = stage.slot[i]


cdef void point_outputs(Exchange* exchange, const Stage* stage) noexcept nogil:
    cdef Extent extent
    cdef Operand* operand
    cdef int i
    for i in range(stage.outputs):
        extent = stage.extent[i]
        operand = point_operand(
            exchange, stage.job.inputs + stage.has_x + i,
            exchange.outputs + extent.column * exchange.column_size,
            extent.items if extent.together else 1,
        )
        if not stage.has_x:
            operand.items = extent.items
            operand.step = exchange.item_size if extent.together else exchange.column_size


cdef inline bint is_uniform(const Stage* stage, const Column* column, bint with_x) noexcept nogil:
    """Whether the block's samples all give the stage the same numbers."""
    cdef int i
    for i in range(0 if DUAL else stage.job.inputs + (stage.has_x and with_x)):
        if column[stage.source[i]].step:
            return False
    return not DUAL


cdef void as_stations(Exchange* exchange, const Stage* stage) noexcept nogil:
    """Make the samples the stations of one beam."""
    cdef Operand* operand
    cdef int i
    for i in range(stage.job.inputs, stage.job.inputs + 1 + stage.outputs):
        operand = exchange.operand + i
        operand.items, operand.step = exchange.samples, operand.strides[0]
        operand.strides[0], operand.packed = 0, False


cdef int run_stage(
    Exchange* exchange, const Stage* stage, const Column* column, const Job* outer, Fault* fault
) noexcept nogil:
    cdef Job job = stage.job
    cdef Py_ssize_t samples = 1 if exchange.once else exchange.samples
    cdef Chunk whole = Chunk(0, samples, 0, stage.stations)
    cdef Kernel kernel = stage.wide if samples > 2 else stage.narrow
    exchange.item_size = 16 if stage.dual else 8
    point_inputs(exchange, stage, column)
    point_outputs(exchange, stage)
    if samples >= 16 and stage.has_x and is_uniform(stage, column, False):
        as_stations(exchange, stage)
        whole, samples = Chunk(0, 1, 0, samples), 1
    job.input = exchange.operand
    job.x = job.input + job.inputs if stage.has_x else NULL
    job.output = job.input + job.inputs + stage.has_x
    job.ndim, job.shape = 1, &samples
    job.lenient |= outer.lenient
    job.methods, job.cancelled = outer.methods, outer.cancelled
    return kernel(&job, &whole, fault)


cdef bint gave_nan(const Exchange* exchange) noexcept nogil:
    """A bad sample has NaN for all its results, so the first column tells."""
    cdef mask ok = every(True)
    cdef num values
    cdef const double* first = <const double*>exchange.outputs
    cdef Py_ssize_t k
    if exchange.once:
        return first[0] != first[0]
    for k in range(exchange.samples * exchange.item_size // (8 * LANES)):
        values = load_lanes(exchange.outputs + 8 * LANES * k)
        ok = ok & eq(values, values)
    return not all_of(ok)


cdef Column take_result(
    num* into, Exchange* exchange, int column, int item, int together
) noexcept nogil:
    cdef char* data = exchange.outputs + column * exchange.column_size + item * exchange.item_size
    cdef Operand* operand
    if exchange.once:
        into[0] = (<const double*>data)[0]
        return Column(<const char*>into, 0)
    if DUAL or together > 1:
        operand = point_operand(exchange, 0, data, together)
        read_run(into, 0, <int>exchange.samples, operand, data, operand.strides[0])
    else:
        memcpy(<void*>into, data, 8 * exchange.samples)
    return Column(<const char*>into, sizeof(num))
