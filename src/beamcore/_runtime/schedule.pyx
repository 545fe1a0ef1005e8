"""Chooses a kernel, cuts a job into chunks and shares them among threads.

The cuts depend on the job alone, so that results do not depend on the number of threads.
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from cpython.pycapsule cimport PyCapsule_GetPointer

from beamcore._kernels.job cimport Chunk, Fault, Job, Kernel

from beamcore._runtime.kernels import kernel_module
from beamcore._runtime.pool import share
from beamcore._runtime.settings import thread_count

cdef extern from "<thread>" nogil:
    void give_way "std::this_thread::yield"()

cdef extern from "<chrono>" nogil:
    """
    #define bc_seconds() \
        std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count()
    """
    double seconds "bc_seconds"()

cdef enum:
    # A vector kernel's scratch space is lanes times the request: about 15 MB at this size.
    LONGEST_FOR_VECTORS = 10000

# In nanoseconds of estimated work.
cdef double WORTH_THREADS = 1.5e6, SHORTEST_CHUNK = 150e3, LONGEST_CHUNK = 4e6
cdef double LONGEST_JOINED = 3e8, LONGEST_UNINTERRUPTED = 2e7


@cython.final
cdef class Schedule:
    def work(self, bint listens=False):
        """Take chunks until none is left. The caller's thread `listens` for Ctrl-C between them."""
        with nogil:
            self.working.fetch_add(1)
            try:
                self.take_chunks(listens)
            finally:
                self.guard.lock()
                self.working.fetch_sub(1)
                self.guard.unlock()
                self.left.notify_all()

    cdef int take_chunks(self, bint listens) except -1 nogil:
        """Those before a faulty one are always finished. A thread that comes late touches nothing.

        Runs of chunks start long, so that threads touch different pages, and end short, so that
        they finish together.
        """
        cdef Py_ssize_t index, count, first
        cdef Chunk chunk
        cdef Fault fault
        cdef int status = 0
        cdef double heard = seconds()
        fault.sample = -1
        while not status and fault.sample < 0:
            count = max((self.chunks - self.taken.load()) // (2 * self.threads), 1)
            first = self.taken.fetch_add(count)
            if first >= self.stop.load():
                break
            for index in range(first, first + count):
                if index >= self.stop.load():
                    break
                chunk.start = index // self.columns * self.sample_step
                chunk.stop = min(chunk.start + self.sample_step, self.samples)
                chunk.first = index % self.columns * self.station_step
                chunk.last = min(chunk.first + self.station_step, self.stations)
                status = self.kernel(self.job, &chunk, &fault)
                if status or fault.sample >= 0:
                    self.stop.store(min(index, self.stop.load()))
                if listens and seconds() - heard > 0.05:
                    with gil:
                        PyErr_CheckSignals()
                    heard = seconds()
        if status:
            self.out_of_memory.store(True)
        if fault.sample >= 0:
            self.faults[self.faulty.fetch_add(1)] = fault
        return 0

    cdef bint is_done(self) noexcept nogil:
        """In this order, since a thread is counted before it takes a chunk."""
        return self.taken.load() >= self.stop.load() and self.working.load() == 0

    def wait(self):
        """The last chunk is usually over sooner than a sleeping thread could be woken."""
        cdef double start = seconds()
        with nogil:
            while not self.is_done() and seconds() - start < 200e-6:
                give_way()
        while not self.is_done():
            with nogil:
                self.guard.lock()
                if not self.is_done():
                    self.left.wait_for(self.guard, milliseconds(50))
                self.guard.unlock()
            PyErr_CheckSignals()

    def cancel(self):
        self.stop.store(0)
        self.job.cancelled[0] = 1


cdef inline Py_ssize_t rounded_up(double count, Py_ssize_t unit, Py_ssize_t most) noexcept:
    return (<Py_ssize_t>min(count, <double>most) // unit + 1) * unit


@cython.final
cdef class Build:
    """Never changed once other threads can see it."""

    cdef Kernel kernel
    cdef int lanes


# By whether they are wide and dual, and then by family, so that each is looked up once.
cdef tuple BUILDS = ({}, {}, {}, {})


cdef Kernel kernel_for(str family, bint wide, bint dual, Py_ssize_t size, int* lanes) except NULL:
    wide = wide and size <= LONGEST_FOR_VECTORS
    cdef dict known = BUILDS[2 * wide + dual]
    cdef Build build = known.get(family)
    if build is None:
        module, build = kernel_module(family, wide, dual), Build()
        build.lanes = module.lanes
        build.kernel = <Kernel>PyCapsule_GetPointer(module.kernel, "beamcore.kernel")
        known[family] = build
    lanes[0] = build.lanes
    return build.kernel


cdef int perform(
    Job* job, object owner, str family, bint dual, Py_ssize_t size,
    Py_ssize_t samples, Py_ssize_t stations, Cost cost, Fault* fault,
) except -1:
    """Run the job, whose memory `owner` holds, and leave its first fault in `fault`."""
    cdef bint along = job.x != NULL and stations >= 16 and not dual
    cdef int status, pack
    cdef Kernel kernel = kernel_for(family, samples >= 3 or along, dual, size, &pack)
    cdef Chunk whole = Chunk(0, samples, 0, stations)
    cdef double total, target
    cdef double slowdown = (1.0 if pack > 1 else 6.0) * (1.0 + 2.0 * dual)
    cdef Schedule schedule
    cdef Fault found
    cost.sample *= slowdown
    cost.station *= slowdown
    total = max(samples, pack) * cost.sample + <double>samples * stations * cost.station
    fault.sample = -1
    if total < WORTH_THREADS:
        with nogil:
            status = kernel(job, &whole, fault)
        if status:
            raise MemoryError("no memory is left for the solver's scratch space")
        return 0

    schedule = Schedule.__new__(Schedule)
    schedule.job, schedule.owner = job, owner
    schedule.kernel = kernel
    schedule.samples, schedule.stations = samples, stations
    schedule.taken.store(0)
    schedule.working.store(0)
    schedule.faulty.store(0)
    schedule.out_of_memory.store(False)
    target = min(max(total / 128, SHORTEST_CHUNK), LONGEST_CHUNK)
    schedule.sample_step = rounded_up(
        target / (cost.sample + stations * cost.station), pack, samples
    )
    schedule.station_step = stations
    if cost.station:
        # Each chunk of stations solves its beams again, so let it have enough to be worth that.
        schedule.station_step = rounded_up(
            max(2 * target, 4 * pack * cost.sample) / (min(samples, pack) * cost.station),
            8 if job.x == NULL else 64, stations,
        )
    schedule.columns = (stations - 1) // schedule.station_step + 1
    schedule.chunks = ((samples - 1) // schedule.sample_step + 1) * schedule.columns
    schedule.stop.store(schedule.chunks)
    schedule.threads = min(thread_count(), schedule.chunks)
    schedule.faults.resize(schedule.threads + 1)  # the caller works too if a thread fails to start
    share(
        schedule, schedule.threads,
        total < min(LONGEST_JOINED, LONGEST_UNINTERRUPTED * schedule.chunks),
    )
    schedule.owner = None  # a helper may hold on to the schedule for a while
    if schedule.out_of_memory.load():
        raise MemoryError("no memory is left for the solver's scratch space")
    schedule.faults.resize(schedule.faulty.load())
    for found in schedule.faults:
        if fault.sample < 0 or (found.sample, found.station) < (fault.sample, fault.station):
            fault[0] = found
    return 0
