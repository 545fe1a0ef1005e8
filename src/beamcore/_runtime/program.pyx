"""The encoder: turns a request and its checks into words, slots, inputs and a tape of steps.

A request is a named tuple, and the kernels read it as a struct of the same fields, each one word:

- an `int` or a `bool` stands as it is;
- a tuple is a struct within the struct;
- a list is two words, its length and the address of its items;
- anything else is a number, and becomes the index of its slot. Equal numbers share a slot, which
  is how a kernel learns that a support stands at the end of the beam.
"""

cimport cython
cimport numpy as cnp
from cpython.tuple cimport PyTuple_GET_ITEM, PyTuple_GET_SIZE
from libc.math cimport INFINITY

cimport beamcore._kernels.codes as codes
from beamcore._kernels.job cimport Job, Step
from beamcore._runtime.borrow cimport require_unchanged
from beamcore._runtime.derived cimport Derived
from beamcore._runtime.context cimport Check, Context
from beamcore._runtime.schedule cimport Cost

cnp.import_array()

cdef extern from "Python.h":
    int Py_EnterRecursiveCall(const char* where) except -1
    void Py_LeaveRecursiveCall()

cdef enum:
    EARLY_SLOTS = 32


@cython.final
cdef class Program:
    cdef int read(self, request, Context context) except -1:
        cdef Check check
        cdef int a, b, c
        self.inputs, self.checks, self.slots = [], [], {}
        self.dual = context.dual
        self.words.reserve(96)
        self.constants.reserve(64)
        self.varies.reserve(32)
        self.new_slot(0.0, 0.0, False)
        self.new_slot(1.0, 0.0, False)
        self.new_slot(INFINITY, 0.0, False)
        self.encode(request)
        seen = set() if context.checks else None
        for check in context.checks:
            a, b, c = self.slot_of(check.a), self.slot_of(check.b), self.slot_of(check.c)
            key = (check.op, a, b, c)
            if key not in seen:
                seen.add(key)
                self.steps.push_back(Step(check.op, len(self.checks), a, b, c))
                self.checks.append(check)
        return 0

    cdef void point_job(self, Job* job, int task) noexcept:
        job.task = task
        job.request = self.words.data()
        job.slots = <int>self.varies.size()
        job.constants = self.constants.data()
        job.varies = self.varies.data()
        job.inputs = <int>self.input_slots.size()
        job.steps = <int>self.steps.size()
        job.step = self.steps.data()

    cdef Py_ssize_t size(self) noexcept:
        """A measure of the scratch space that one sample needs."""
        return self.numbers + self.steps.size() // 4

    cdef Cost cost(self, task) except *:
        cdef double tape = self.steps.size() + self.input_slots.size()
        cdef double request = <double>task.per_number * (self.numbers + 6)
        return Cost(request + 0.3 * tape + <double>task.per_sample, task.per_station)

    cdef int encode(self, request) except -1:
        """The items of each list follow the struct that holds it."""
        cdef list lists = []
        cdef vector[size_t] links
        cdef size_t i = 0
        self.append(request, lists, links)
        while i < links.size():
            self.words[links[i]] = self.words.size()
            for item in <list>lists[i]:
                self.append(item, lists, links)
            i += 1
        for i in links:
            self.words[i] = <Py_ssize_t>(self.words.data() + self.words[i])
        return 0

    cdef int append(self, item, list lists, vector[size_t]& links) except -1:
        cdef Py_ssize_t i
        if type(item) is int or type(item) is bool:
            self.words.push_back(item)
        elif isinstance(item, tuple):
            for i in range(PyTuple_GET_SIZE(item)):
                self.append(<object>PyTuple_GET_ITEM(item, i), lists, links)
        elif type(item) is list:
            self.words.push_back(len(<list>item))
            if <list>item:
                links.push_back(self.words.size())
                lists.append(item)
            self.words.push_back(0)
        else:
            self.words.push_back(self.slot_of(item))
            self.numbers += 1
        return 0

    cdef int new_slot(self, double value, double rate, bint varies) except -1:
        self.constants.push_back(value)
        self.constants.push_back(rate)
        self.varies.push_back(varies)
        return <int>self.varies.size() - 1

    cdef int early_slot(self, double value, double rate) except -1:
        """That of a constant among the first few, where a search is quicker than a dict; or 0."""
        cdef int slot, count = <int>self.varies.size()
        for slot in range(codes.RIGID + 1, min(count, EARLY_SLOTS)):
            if self.constants[2 * slot] == value and self.constants[2 * slot + 1] == rate:
                if not self.varies[slot]:
                    return slot
        return self.new_slot(value, rate, False) if count < EARLY_SLOTS and value == value else 0

    cdef int slot_of(self, object number) except -1:
        cdef Derived derived
        cdef int slot, a, b
        if type(number) is float:
            if <double>number == 0.0:
                return codes.ZERO
            if <double>number == 1.0:
                return codes.ONE
            if <double>number == INFINITY:
                return codes.RIGID
            slot = self.early_slot(<double>number, 0.0)
            if slot:
                return slot
            key = number
        elif type(number) is complex:
            self.dual = True
            slot = self.early_slot(number.real, number.imag)
            if slot:
                return slot
            key = number
        elif type(number) is Derived:
            key = number
        elif not cnp.PyArray_Check(number):
            key = (number.index,)  # a placeholder of a compiled function
        else:
            require_unchanged(number)  # each time: an old loan and a new one share a slot
            key = (
                <size_t>cnp.PyArray_DATA(<cnp.ndarray>number),
                number.shape, number.strides, number.dtype,
            )
        known = self.slots.get(key)
        if known is not None:
            return known
        if type(number) is float:
            slot = self.new_slot(number, 0.0, False)
        elif type(number) is complex:
            slot = self.new_slot(number.real, number.imag, False)
        elif type(number) is Derived:
            derived = number
            Py_EnterRecursiveCall(" in a long chain of scalings: multiply the factors first")
            try:
                a, b = self.slot_of(derived.a), self.slot_of(derived.b)
            finally:
                Py_LeaveRecursiveCall()
            same_step = (derived.op, a, b)
            known = self.slots.get(same_step)
            if known is None:
                known = self.slots[same_step] = self.new_slot(0.0, 0.0, True)
                self.steps.push_back(Step(derived.op, known, a, b, 0))
            slot = known
        else:
            slot = self.new_slot(0.0, 0.0, True)
            self.inputs.append(number)
            self.input_slots.push_back(slot)
            self.dual |= cnp.PyArray_Check(number) and cnp.PyArray_ISCOMPLEX(<cnp.ndarray>number)
        self.slots[key] = slot
        return slot
