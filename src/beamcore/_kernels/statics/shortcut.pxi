# needs: statics/in_order_rates, statics/one_load, statics/station_loop, statics/station_pinned,
# needs: statics/unit_results
#
# The methods that are quicker than a general solve of each pack. Files that need a `shortcut` use
# `took_shortcut`.


cdef bint took_shortcut(Frame* f, Plan* plan, const Analysis* analysis) noexcept nogil:
    """Returns whether the whole chunk is done. A method that finds a sample which does not suit it
    leaves that block and the rest to the next."""
    cdef int methods = choose_shortcuts(plan, f, analysis)
    cdef Proportions proportions
    cdef Screen known
    cdef Screen* screen = NULL
    if DUAL:
        if LANES > 1 and methods & codes.IN_ORDER:
            return rates_by_order(f, plan, analysis)
    elif LANES == 1:
        methods &= codes.SINGLE_SPAN_STATION | codes.CONTINUOUS_STATION
    else:
        if methods & codes.FIXED_PROPORTIONS and by_proportion(f, plan, analysis):
            return True
        if methods & ~codes.FIXED_PROPORTIONS:
            screen = &known
            if not screen_plain_beam(screen, &proportions, f, analysis):
                return True
        if methods & codes.ONE_LOAD:
            return by_one_load(f, analysis, screen)
        if methods & codes.IN_ORDER:
            return by_order(f, plan, analysis, screen)
        if methods & codes.PINNED_STATION and by_pinned_sags(f, analysis, screen):
            return True
    if not DUAL and methods & (codes.SINGLE_SPAN_STATION | codes.CONTINUOUS_STATION):
        return one_station_each(f, plan, analysis, screen, methods & codes.SINGLE_SPAN_STATION)
    return f.arena.failed
