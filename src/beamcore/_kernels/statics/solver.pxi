# needs: beam/mechanisms, statics/elastic_centres, statics/integration, statics/method,
# needs: statics/reactions, statics/stiff_springs
#
# The solver of prismatic beams. Files that need a `solver` use `Plan.beam`, the functions below,
# `close_curve` and `find_reactions`.


cdef bint open_plan(Plan* plan, Frame* f, const LoadedBeam* loaded) noexcept nogil:
    """Once for each chunk. Returns whether there was memory for it."""
    read_plan(plan, f, loaded)
    if f.arena.failed:
        return False
    plan.rigid = choose_solver(plan, f.job) == codes.SLOPE_DEFLECTION
    plan.sprung = may_try_stiff_springs(plan, f.job)
    return True


cdef void load_segments(Plan* plan, Frame* f) noexcept nogil:
    list_events(plan, f.slot)
    if plan.degree == 0:
        fix_ends(plan, f, 0)
    else:
        spread_loads(plan, f.slot)
        if plan.degree == 1:
            fix_ends(plan, f, 1)
        else:
            fix_ends(plan, f, 2)


cdef void solve(Plan* plan, Frame* f) noexcept nogil:
    plan.bare_nodes = plan.rigid or (plan.sprung and are_stiff(&plan.beam, f.slot, f.ok))
    if plan.bare_nodes:
        place_supports(plan, f.slot)
        load_segments(plan, f)
        if plan.rigid:
            solve_by_slope_deflection(plan, f.slot)
            return
        if not DUAL and solve_on_stiff_springs(plan, f.slot, f.ok):
            return
        plan.bare_nodes = False
    place_nodes(plan, f.slot)
    if not surely_stands(&plan.beam, f.slot):
        count_freedoms(f, &plan.nodes, &plan.beam, True)
    describe_segments(plan, f.slot)
    load_segments(plan, f)
    solve_by_elastic_centres(plan, f)


cdef bint draw_diagram(
    Curve* curve, Plan* plan, Frame* f, int quantity, int factor
) noexcept nogil:
    """Write a solved beam's diagram, times the factor of that index unless it is -1.

    A new curve's `room` must be 0. Returns whether there was memory for it.
    """
    if not resize_curve(curve, plan.pieces, &f.arena):
        return False
    curve.length = plan.nodes.length
    curve.tol = plan.nodes.tol
    curve.degree = degree_of(plan, quantity)
    if plan.degree == 0:
        integrate_quantity(curve, plan, quantity, 0)
    elif plan.degree == 1:
        integrate_quantity(curve, plan, quantity, 1)
    else:
        integrate_quantity(curve, plan, quantity, 2)
    if factor >= 0:
        apply_factor(curve, plan, f.slot, factor)
    return True


cdef inline bint is_continuous(const Plan* plan, int quantity) noexcept nogil:
    """Whether a diagram without a factor is known to have no jump."""
    return quantity == codes.DEFLECTION and plan.cut == NULL
