# needs: envelopes/corners, envelopes/vehicles
#
# A vehicle's greatest effect on any station of an interval, bounded cell by cell.
#
# Where an envelope is level, as it often is on an overhang, a bound on its curvature closes very
# slowly. But between the lines on which a load meets a joint or the station, the effect is one
# polynomial in the station and the position. Its Bernstein coefficients in the station are
# polynomials in the position, and their greatest value is a bound that a level stretch reaches.

cdef enum:
    # A row for the loads on one element: its start, and the integrals of its two shapes.
    AREAS = TERMS + 1
    AREA_ROW = 1 + 2 * AREAS

cdef struct Site:
    # Positions among which one part of a vehicle may be at a local extreme, and a bound there.
    num top
    num low
    num high

cdef struct Trapezoid:
    # The positions that bound it, at the start and at the end of the interval.
    num low[2]
    num high[2]

cdef struct Cells:
    # The cells over one interval. The effect is the sum of gain(station) times train(position),
    # and of `across` times the load per length that reaches across the station.
    num gain[4][TERMS]  # by the side of the station and the shape
    num gain_size[4]
    num across[2 * TERMS]
    num train[4][AREAS]  # about `origin`
    num spread
    num origin
    num gone  # the loads per length of the items before `first`, which have left the beam
    num net[AREAS][2 * TERMS]  # by power of the position, then Bernstein in the station
    num top
    num noise
    mask clear  # whether no two lines cross
    Interval* part
    const Convoy* convoy
    Arena* arena
    num* row
    Site* site  # of the front part
    Py_ssize_t first
    Py_ssize_t rows
    Py_ssize_t sites
    Py_ssize_t room[2]  # for rows and for sites
    int degree  # in the position
    int gain_degree
    int across_degree
    int net_degree[2]
    int heading
    int which  # of the trains


cdef int degree_needed(const Cells* cells, const num* sizes, int degree) noexcept nogil:
    """Terms that are smaller than rounding in the sum of all are left out."""
    cdef num negligible = 1e-18 * size_of(sizes, degree)
    while degree > 1 and not any_of(cells.clear & lt(negligible, magnitude(sizes[degree]))):
        degree -= 1
    return degree


cdef void tabulate_areas(Cells* cells, const Influence* beam, int which) noexcept nogil:
    """Row i applies after i edges, of which the station is one. Areas count from the start of the
    station's element."""
    cdef const Element* element
    cdef num* row
    cdef num c[TERMS]
    cdef num mix[2]
    cdef num area, whole
    cdef Py_ssize_t j
    cdef int i, k
    for i in range(2):
        j, area, mix[i], mix[1 - i] = cells.part.element, 0.0, 1.0, 0.0
        while is_element(beam, j):
            element = beam.element + j
            row = cells.row + (j + 1 + which) * AREA_ROW
            row[0] = element.x
            row += 1 + i * AREAS
            mix_polynomials(
                c, element.side[which].shape[0], element.side[which].shape[1], mix, beam.degree
            )
            integrate(row, c, beam.degree, 0.0, 1.0)
            whole = horner(row, beam.degree + 1, element.width)
            if which == LEFT and j != cells.part.element:
                area -= whole
            row[0] = area
            if which == RIGHT:
                area += whole
            go_onward(mix, element.side + which)
            j += outward(which)
        row = cells.row + which * (cells.rows - 1) * AREA_ROW
        row[0] = 0.0
        for k in range(AREAS):
            row[1 + i * AREAS + k] = area if k == 0 else <num>0.0


cdef void restrict_gains(Cells* cells, const Influence* beam, const num* scale) noexcept nogil:
    cdef const Interval* part = cells.part
    cdef const Element* element = beam.element + part.element
    cdef num area[AREAS]
    cdef num offset = part.start - element.x
    cdef num* gain
    cdef int which, i, k, m
    for k in range(2 * TERMS):
        cells.across[k] = 0.0
    for which in range(2):
        tabulate_areas(cells, beam, which)
        for i in range(2):
            gain = cells.gain[2 * which + i]
            restrict_to(gain, element.side[which].gain[i], beam.gain_degree, &offset, &part.width)
            restrict_to(
                area, cells.row + (part.element + 1 + which) * AREA_ROW + 1 + i * AREAS,
                beam.degree + 1, &offset, &part.width,
            )
            for k in range(beam.gain_degree + 1):
                gain[k] *= scale[0]
                for m in range(beam.degree + 2):
                    cells.across[k + m] -= <double>outward(which) * gain[k] * area[m]
            cells.gain_size[2 * which + i] = size_of(gain, beam.gain_degree)
            k = degree_needed(cells, gain, beam.gain_degree)
            cells.gain_degree = max(cells.gain_degree, k)
    cells.across_degree = degree_needed(cells, cells.across, beam.gain_degree + cells.degree)


cdef void add_item(
    Cells* cells, const num* index, const num* at, const num* force, const num* spread
) noexcept nogil:
    """A force, and a load per length on all that lies to its left, in the row of this index."""
    cdef mask right = lt(cells.part.element + 1.0, index[0])
    cdef num row[AREA_ROW]
    cdef num* c
    cdef num term
    cdef int i, k
    gather_row(row, cells.row, AREA_ROW, AREA_ROW, index[0], cells.rows)
    cells.spread += where(right, spread[0], 0.0)
    for i in range(2):
        c = row + 1 + i * AREAS
        shift(c, cells.degree, at[0] - row[0])
        cells.train[i][0] -= spread[0] * cells.row[1 + i * AREAS]
        for k in range(cells.degree + 1):
            term = spread[0] * c[k]
            if k < cells.degree:
                term += (k + 1.0) * force[0] * c[k + 1]
            cells.train[i][k] += where(right, 0.0, term)
            cells.train[2 + i][k] += where(right, term, 0.0)


cdef void sum_train(Cells* cells, const Train* train, const num* passed) noexcept nogil:
    cdef num last = cells.rows - 1.0, zero = 0.0, at, index
    cdef Py_ssize_t i
    cdef int k
    cells.spread = 0.0
    for i in range(4):
        for k in range(cells.degree + 1):
            cells.train[i][k] = 0.0
    while cells.first < train.count and all_of(le(last, passed[cells.first])):
        cells.gone += train.load[2 * cells.first + 1]
        cells.first += 1
    add_item(cells, &last, &zero, &zero, &cells.gone)
    for i in range(cells.first, train.count):
        at, index = cells.origin - train.offset[i], lesser(passed[i], last)
        if not any_of(lt(0.0, index)):
            break
        add_item(cells, &index, &at, train.load + 2 * i, train.load + 2 * i + 1)


cdef int degree_of_train(const Cells* cells, const Trapezoid* cell) noexcept nogil:
    cdef num sizes[AREAS]
    cdef int basis, k
    for k in range(cells.degree + 1):
        sizes[k] = 0.0
        for basis in range(4):
            sizes[k] += cells.gain_size[basis] * magnitude(cells.train[basis][k])
    stretch(sizes, sizes, cells.degree, cell.high[1] - cell.low[0] + 2.0 * cells.part.width)
    return degree_needed(cells, sizes, cells.degree)


cdef void draw_net(Cells* cells, const Trapezoid* cell) noexcept nogil:
    """With the cell mapped to the unit square."""
    cdef num c[AREAS + 1][AREAS + 1]  # by the powers of the position and the station, from one
    cdef num start = cell.low[0] - cells.origin, lean = cell.low[1] - cell.low[0]
    cdef num width = cell.high[0] - cell.low[0], flare = cell.high[1] - cell.high[0] - lean
    cdef int basis, power, m, k, g, n = degree_of_train(cells, cell)
    cdef int slanted = n if acts(lean) or acts(flare) else 0
    cells.net_degree[0] = n
    cells.net_degree[1] = max(slanted + cells.gain_degree, cells.across_degree * acts(cells.spread))
    for m in range(n + 1):
        for k in range(cells.net_degree[1] + 1):
            cells.net[m][k] = cells.spread * cells.across[k] if m == 0 else <num>0.0
    for basis in range(4):
        if not acts(size_of(cells.train[basis], n)):
            continue
        for m in range(n + 2):
            for k in range(slanted + 2):
                c[m][k] = 0.0
        for power in range(n, -1, -1):
            for m in range(n - power + 1, 0, -1):
                for k in range(min(n - power, slanted) + 1, 0, -1):
                    c[m][k] = (
                        start * c[m][k] + lean * c[m][k - 1] + width * c[m - 1][k]
                        + flare * c[m - 1][k - 1]
                    )
            c[1][1] += cells.train[basis][power]
        for m in range(n + 1):
            for k in range(slanted + 1):
                for g in range(cells.gain_degree + 1):
                    cells.net[m][k + g] += cells.gain[basis][g] * c[m + 1][k + 1]
    for m in range(n + 1):
        to_bernstein(cells.net[m], cells.net_degree[1])


cdef inline void read_net(num* c, const Cells* cells, int k) noexcept nogil:
    cdef int m
    for m in range(cells.net_degree[0] + 1):
        c[m] = primal(cells.net[m][k])


cdef num top_of_net(Cells* cells, const Trapezoid* cell, const num* least) noexcept nogil:
    """The bound, or `least` if that is more."""
    cdef Tally tally
    cdef num c[AREAS]
    cdef mask higher
    cdef int k, m
    draw_net(cells, cell)
    tally.peak[DOWN] = tally.peak[UP] = least[0]
    for k in range(cells.net_degree[1] + 1):
        read_net(c, cells, k)
        to_bernstein(c, cells.net_degree[0])
        higher = every(False)
        for m in range(cells.net_degree[0] + 1):
            higher = higher | lt(tally.peak[UP], c[m])
        if any_of(higher & cells.clear):
            read_net(c, cells, k)
            add_peaks(&tally, c, cells.net_degree[0])
    return tally.peak[UP]


cdef num top_of_cell(Cells* cells, const Trapezoid* cell, const num* least) noexcept nogil:
    """A level ridge has the loads standing still, or runs along a side of the cell, or has them
    moving with the station. So try a rectangle round the cell, the cell, and a parallelogram."""
    cdef Trapezoid wider
    cdef num top = INFINITY, lean
    cdef int shape
    for shape in range(3):
        lean = cells.part.width if shape else <num>0.0
        wider.low[0] = lesser(cell.low[0], cell.low[1] - lean)
        wider.high[0] = greater(cell.high[0], cell.high[1] - lean)
        wider.low[1], wider.high[1] = wider.low[0] + lean, wider.high[0] + lean
        top = lesser(top, top_of_net(cells, cell if shape == 1 else &wider, least))
        if cells.which >= FRONT or not any_of(cells.clear & lt(least[0] + cells.noise, top)):
            break
    return top


cdef void note_site(Cells* cells, mask lanes, Site* site) noexcept nogil:
    """Keep one of the front part, or pair one of the rear part with those that the gap allows."""
    cdef const Site* front = cells.site
    cdef num least, most
    cdef Py_ssize_t i
    if not any_of(lanes):
        return
    site.top = where(lanes, site.top, -INFINITY)
    if cells.which == FRONT:
        if cells.sites == cells.room[1]:
            cells.room[1] = 2 * cells.sites + 64
            cells.site = <Site*>reserve(cells.arena, cells.room[1] * sizeof(Site))
            for i in range(0 if cells.arena.failed else cells.sites):
                cells.site[i] = front[i]
        if not cells.arena.failed:
            cells.site[cells.sites] = site[0]
            cells.sites += 1
        return
    for i in range(0 if cells.arena.failed else cells.sites):
        least = site.low - front[i].high if cells.heading else front[i].low - site.high
        most = site.high - front[i].low if cells.heading else front[i].high - site.low
        cells.top = where(
            lt(cells.convoy.tol, most) & lt(least, cells.convoy.play - cells.convoy.tol),
            greater(cells.top, front[i].top + site.top), cells.top,
        )


cdef void find_sites(
    Cells* cells, const Trapezoid* cell, const num* top, mask lanes, double start, double width
) noexcept nogil:
    """In a slice of the cell whose net is drawn: one side if it has no width, or else any place at
    which the effect turns. Slices overlap, so that no turn falls between two."""
    cdef Site site
    cdef num c[AREAS]
    cdef num b[AREAS]
    cdef num steps[2]
    cdef num low = max(start - 0.1 * width, 0.0), high = min(start + 1.1 * width, 1.0)
    cdef num reach = high - low, steepest
    cdef mask narrow
    cdef int k, m
    site.top, steps[DOWN], steps[UP] = -INFINITY, 0.0, 0.0
    for k in range(cells.net_degree[1] + 1):
        read_net(c, cells, k)
        restrict_to(b, c, cells.net_degree[0], &low, &reach)
        c[0], b[0] = b[0], 0.0
        to_bernstein(b, cells.net_degree[0])
        for m in range(cells.net_degree[0] + 1):
            site.top = greater(site.top, c[0] + b[m])
            widen(steps, b[m] - b[max(m - 1, 0)])
    site.top = lesser(site.top, top[0])
    site.low = cell.low[0] + low * (cell.high[0] - cell.low[0])
    site.high = cell.low[1] + high * (cell.high[1] - cell.low[1])
    steepest = greater(steps[DOWN], steps[UP])
    narrow = le(steepest, 0.1 * cells.noise)
    lanes = lanes & (narrow | lt(1e-7 * steepest, lesser(steps[DOWN], steps[UP])))
    narrow = narrow | le(site.high - site.low, 3.0 * cells.part.width) | every(width < 1e-7)
    note_site(cells, lanes & narrow, &site)
    for k in range(2 * any_of(lanes & ~narrow)):
        find_sites(cells, cell, top, lanes & ~narrow, start + 0.5 * k * width, 0.5 * width)


cdef void require_apart(Cells* cells, const num* first, const num* second) noexcept nogil:
    """Two lines must not cross. If they do, that is where to split the interval."""
    cdef Interval* part = cells.part
    cdef num start = second[0] - first[0], end = second[1] - first[1]
    cdef mask crossing = cells.clear & lt(0.5 * part.hair, lesser(
        greater(start, end), -lesser(start, end)
    ))
    offer_split(part, crossing & ~finite(part.miss), primal(part.start + magnitude(start)))
    cells.clear = cells.clear & ~crossing


cdef void bound_cell(Cells* cells, const Trapezoid* cell) noexcept nogil:
    """Unless the gap is at a limit, each part of the vehicle is at a local extreme of its own."""
    cdef num width = greater(cell.high[0] - cell.low[0], cell.high[1] - cell.low[1])
    cdef num top = -INFINITY
    cdef mask wide = cells.clear & lt(cells.convoy.tol, width)
    if cells.which < FRONT:
        cells.top = where(wide, top_of_cell(cells, cell, &cells.top), cells.top)
        return
    top = top_of_cell(cells, cell, &top)
    draw_net(cells, cell)
    find_sites(cells, cell, &top, wide, 0.0, 0.0)
    find_sites(cells, cell, &top, wide, 1.0, 0.0)
    find_sites(cells, cell, &top, wide, 0.0, 1.0)


cdef void cross_cells(Cells* cells, Road* road) noexcept nogil:
    """The track holds the edges, with the middle of the interval for the station."""
    cdef const Train* train = &cells.convoy.train[cells.heading][cells.which]
    cdef Journey* trip = &road.trip
    cdef Trapezoid cell, allowed
    cdef num stop[2][2]
    cdef num item = 0.0, edge = 0.0, one = 1.0, middle, lean
    cdef Py_ssize_t i, edges = cells.rows - 1, events = train.count * edges
    cdef int k
    for i in range(train.count):
        trip.passed[i] = 0.0
    cells.first, cells.gone = 0, train.endless
    begin_merge(&trip.merge, road.track.edge, edges, train)
    for k in range(2):
        stop[LEFT][k] = cells.convoy.stop[LEFT] + train.offset[train.count - 1] - 2.0 * trip.tol
        stop[RIGHT][k] = cells.convoy.stop[RIGHT] + train.offset[0] + 2.0 * trip.tol
        cell.high[k] = train.offset[0] - trip.span
    for i in range(events + 1):
        middle, lean = cell.high[1] + trip.span, 0.0
        if i < events:
            middle = next_load(&trip.merge, train, edges, &item, &edge)
            lean = where(eq(edge, cells.part.element + 1.0), 0.5 * cells.part.width, 0.0)
        for k in range(2):
            cell.low[k], cell.high[k] = cell.high[k], middle + (2.0 * k - 1.0) * lean
            allowed.low[k] = greater(cell.low[k], stop[LEFT][k])
            allowed.high[k] = lesser(cell.high[k], stop[RIGHT][k])
        require_apart(cells, cell.low, cell.high)
        for k in range(cells.convoy.vehicle.stops):
            require_apart(cells, stop[k], cell.high)
        if not any_of(cells.clear) or cancelled(trip.f.job):
            return
        if any_of(lt(allowed.low[0], allowed.high[0]) | lt(allowed.low[1], allowed.high[1])):
            cells.origin = allowed.low[0]
            sum_train(cells, train, trip.passed)
            bound_cell(cells, &allowed)
        scatter_add(trip.passed, &one, 1, 1, item, 0, train.count - 1)


cdef void bound_by_cells(
    Cells* cells, Road* road, const Convoy* convoy, const Influence* beam, Interval* part, int sense
) noexcept nogil:
    """Raises `top` to a bound on the score inside the interval, in the lanes that stay `clear`."""
    cdef num* edge = road.track.edge
    cdef num scale = (2.0 * sense - 1.0) * convoy.heaviest
    cdef Py_ssize_t j
    cdef int heading, which
    cells.convoy = convoy
    cells.part, cells.rows = part, beam.count + 3
    cells.degree, cells.gain_degree = beam.degree + 1, 0
    cells.arena = &road.trip.f.arena
    if cells.rows > cells.room[0]:
        cells.room[0] = max(cells.rows, 2 * cells.room[0])
        cells.row = reserve_nums(cells.arena, cells.room[0] * AREA_ROW)
    if cells.arena.failed:
        cells.clear = every(False)
        return
    restrict_gains(cells, beam, &scale)
    road.trip.tol = convoy.tol
    for j in range(beam.count + 1):
        edge[j + (j > part.element)] = beam.joint[j].x
    edge[part.element + 1], edge[beam.count + 2] = part.start + 0.5 * part.width, INFINITY
    for which in range(2):  # a load on a free end has a cell of its own
        edge[which * (beam.count + 1)] += where(
            eq(beam.joint[which * beam.count].k, INFINITY), 0.0, 3.0 * outward(which) * convoy.tol
        )
    for heading in range(1 + convoy.vehicle.both_ways):
        cells.sites = 0
        for which in range(convoy.trains):
            cells.heading, cells.which = heading, which
            cross_cells(cells, road)
