# needs: envelopes/travel
#
# A vehicle's bounds on one influence line: both headings, end stops, and a variable gap.

cdef struct Placing:
    # The worst position for one sense.
    num score
    num leftward
    num front  # where the vehicle's front is
    num rear  # where it would be, going by the rear part with the gap at its least

cdef struct Road:
    # Space that every vehicle of an envelope uses in turn.
    Journey trip
    Track track
    Summits summits[2][2]  # of the front and the rear part, by sense
    Placing worst[2]


cdef void open_road(Road* road, Frame* f, Py_ssize_t items) noexcept nogil:
    cdef int k
    road.trip.f, road.track.room = f, 0
    road.trip.passed = reserve_nums(&f.arena, items)
    road.trip.merge.place = reserve_nums(&f.arena, items)
    road.trip.merge.due = reserve_nums(&f.arena, items)
    for k in range(4):
        road.summits[k // 2][k % 2].room = 0


cdef inline void prefer_placing(
    Placing* worst, mask allowed, num score, int heading, num front, num rear, double tie
) noexcept nogil:
    cdef mask better = allowed & lt(worst.score + tie, score)
    worst.score = where(better, score, worst.score)
    worst.leftward = where(better, <double>heading, worst.leftward)
    worst.front = where(better, front, worst.front)
    worst.rear = where(better, rear, worst.rear)


cdef void send_train(Road* road, const Convoy* convoy, int heading, int which) noexcept nogil:
    cdef const Train* train = &convoy.train[heading][which]
    cdef Journey* trip = &road.trip
    cdef Summits* summits
    cdef num at, extra = (1.0 - 2.0 * heading) * convoy.play if which == LONGEST else <num>0.0
    cdef int sense
    trip.low = greater(road.track.limit[LEFT], convoy.stop[LEFT]) + train.offset[train.count - 1]
    trip.high = lesser(road.track.limit[RIGHT], convoy.stop[RIGHT]) + train.offset[0]
    trip.summits = &road.summits[which - FRONT][0] if which >= FRONT else NULL
    for sense in range(2):
        trip.score[sense], trip.at[sense] = road.worst[sense].score, 0.0
        if which >= FRONT:
            summits = trip.summits + sense
            summits.count, summits.score, summits.at = 0, -INFINITY, 0.0
            summits.rising = every(False)
    travel(trip, &road.track, train)
    for sense in range(2):
        if which >= FRONT:
            keep_summit(trip.summits + sense, trip.summits[sense].rising, &trip.f.arena)
        else:
            at = trip.at[sense]
            prefer_placing(
                road.worst + sense, every(True), trip.score[sense], heading, at, at - extra, 0.0
            )


cdef void pair_summits(Road* road, const Convoy* convoy, int heading, int sense) noexcept nogil:
    """Unless the gap is at a limit, each part is at a local extreme of its own."""
    cdef const Summits* front = &road.summits[0][sense]
    cdef const Summits* rear = &road.summits[1][sense]
    cdef const num* p
    cdef const num* q
    cdef num extra, score, at
    cdef mask better
    cdef Py_ssize_t i, j
    for i in range(front.count):
        if cancelled(road.trip.f.job):
            return
        p = front.row + 2 * i
        score, at = -INFINITY, 0.0
        for j in range(rear.count):
            q = rear.row + 2 * j
            extra = q[1] - p[1] if heading else p[1] - q[1]
            better = lt(convoy.tol, extra) & lt(extra, convoy.play - convoy.tol) & lt(score, q[0])
            score, at = where(better, q[0], score), where(better, q[1], at)
        prefer_placing(road.worst + sense, every(True), p[0] + score, heading, p[1], at, 1e-14)


cdef void cross_line(
    Road* road, const Convoy* convoy, const Influence* beam, const InfluenceLine* line,
    const num* total,
) noexcept nogil:
    """Leaves the worst positions in the road, with scores in the line's unit times the heaviest
    load. `total` is the whole of the vehicle's load, in that same measure.

    On a long beam the vehicle crosses only the elements near the station, and more of them until
    it is proved that it could do no worse further out.
    """
    cdef const Vehicle* vehicle = convoy.vehicle
    cdef Journey* trip = &road.trip
    cdef Track* track = &road.track
    cdef num length = convoy.length if vehicle.endless == codes.ZERO else <num>INFINITY
    cdef mask doubtful
    cdef Py_ssize_t radius = 2
    cdef int heading, which, sense
    trip.tol, trip.good, trip.patches = convoy.tol, beam.good, vehicle.patches
    while True:
        lay_track(track, beam, line, radius, &length, &convoy.tol)
        trip.limited = vehicle.stops or not track.whole
        for sense in range(2):
            road.worst[sense] = Placing(-INFINITY, 0.0, 0.0, 0.0)
        for heading in range(1 + vehicle.both_ways):
            for which in range(convoy.trains):
                send_train(road, convoy, heading, which)
            for sense in range(2 * (convoy.trains > 1)):
                pair_summits(road, convoy, heading, sense)
        doubtful = beam.good & lt(
            lesser(road.worst[DOWN].score, road.worst[UP].score), total[0] * track.further
        )
        if track.whole or not any_of(doubtful) or must_stop(trip.f):
            return
        radius *= 2
