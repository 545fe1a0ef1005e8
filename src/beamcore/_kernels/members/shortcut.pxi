# needs: beam/requests, members/plan
#
# A member has no task that can do without a solve.


cdef inline bint took_shortcut(Frame* _f, Plan* _plan, const Analysis* _analysis) noexcept nogil:
    return False
