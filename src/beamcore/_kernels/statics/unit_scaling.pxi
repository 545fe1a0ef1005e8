# needs: beam/blocks, statics/unit_beam
#
# What turns a group's result on the unit beam into a sample's: powers of the scale and of EI, then
# the group's size, then the diagram's factor. The size comes that late so that nothing overflows or
# vanishes unless the result does.

cdef struct Weight:
    # One group's own part.
    Slot size
    int power  # of the scale, 0 or more
    bint stiff  # whether it is times EI

cdef struct Scaling:
    Slot scale
    Slot stiffness
    Slot factor
    bint flexible  # whether every group is divided by EI
    int down  # and by what power of the scale
    int groups
    Weight weight[MOST_GROUPS]

cdef struct Scaler:
    # The same for one block. A loop holds it by value, so that its stores cannot alias it.
    Column scale
    Column stiffness
    Column factor
    Column size  # of the first group
    Column place
    const Limits* limits
    Weight first
    bint factored
    bint flexible
    int down


cdef bint find_scaling(
    Scaling* scaling, const UnitBeam* unit, Py_ssize_t quantity, Slot factor, int degree
) noexcept nogil:
    """For a result that already holds `degree` powers of the scale. Returns whether the others are
    few enough to stay in range."""
    cdef bint force = quantity == codes.SHEAR or quantity == codes.MOMENT, moderate = True
    cdef int g, power = 3 if quantity == codes.DEFLECTION else 2
    cdef Weight* weight = scaling.weight
    if force or quantity == codes.CURVATURE:
        power = quantity != codes.SHEAR
    power = 0 if unit.proportions.scale == codes.ONE else power - degree
    scaling.scale, scaling.stiffness = unit.proportions.scale, unit.stiffness
    scaling.factor, scaling.groups, scaling.flexible, scaling.down = factor, unit.groups, False, 0
    for g in range(unit.groups):
        scaling.flexible |= not (force or unit.group[g].imposed or unit.stiffness == codes.ONE)
        scaling.down = max(scaling.down, -power - unit.group[g].power)
        moderate &= -5 <= power + unit.group[g].power <= 5
    for g in range(unit.groups):
        weight[g].size = unit.group[g].size
        weight[g].power = power + unit.group[g].power + scaling.down
        weight[g].stiff = unit.group[g].imposed and (force or scaling.flexible)
    return moderate


cdef inline Scaler scaler_of(const Scaling* scaling, const Block* block) noexcept nogil:
    cdef const Column* column = block.column
    cdef const Limits* limits = &block.screen.limits
    return Scaler(
        column[scaling.scale], column[scaling.stiffness], column[scaling.factor],
        column[scaling.weight[0].size], column[limits.place.slot], limits, scaling.weight[0],
        scaling.factor != codes.ONE, scaling.flexible, scaling.down,
    )


cdef inline mask keeps_limits(Scaler scaler, mask ok, num scale, Py_ssize_t k) noexcept nogil:
    if not scaler.limits.tested:
        return ok
    return ok & within_limits(
        scaler.limits, scale, pack_and_prefetch(scaler.stiffness, k), pack_of(scaler.size, k),
        scaler.place, k,
    )


cdef inline num shared_part(Scaler scaler, num scale, Py_ssize_t k) noexcept nogil:
    cdef num divisor = 1.0
    cdef int _
    if scaler.flexible:
        divisor = pack_and_prefetch(scaler.stiffness, k)
    elif not scaler.down:
        return divisor
    for _ in range(scaler.down):
        divisor *= scale
    return inverse_of(divisor)


cdef inline num weighted(
    num value, Weight weight, Column size, Scaler scaler, num scale, Py_ssize_t k
) noexcept nogil:
    """The value must hold the `shared_part` already."""
    cdef int _
    for _ in range(weight.power):
        value *= scale
    if weight.stiff:
        value *= pack_of(scaler.stiffness, k)
    value *= pack_and_prefetch(size, k)
    return value * pack_and_prefetch(scaler.factor, k) if scaler.factored else value
