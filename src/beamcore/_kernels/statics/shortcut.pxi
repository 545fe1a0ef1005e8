# needs: statics/station_loop
#
# Tasks that need no diagram. Files that need a `shortcut` use `took_shortcut`.


cdef bint took_shortcut(Frame* f, Plan* plan, const Analysis* analysis) noexcept nogil:
    """Do the whole chunk, if there is a quicker way than to solve each pack."""
    cdef int method
    if DUAL or f.job.task != codes.VALUES or f.job.output.items > 1:
        return False
    method = choose_method(plan, f.job, analysis.query.quantity <= codes.DEFLECTION)
    if method != codes.SINGLE_SPAN_STATION and method != codes.CONTINUOUS_STATION:
        return False
    one_station_each(f, plan, analysis.query, method)
    return True
