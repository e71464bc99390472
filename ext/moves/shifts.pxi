# The insertion neighbourhood of a Grid: 16 neighbouring jobs, one to a lane, shifted in step.
#
# As in moves/insertion.pxi, a job that moves towards the back needs a new head, and the tails stay.
# But here all lanes have moved equally far, so the jobs that they pass are neighbours too, and come
# in one load. Four distances share each pass down the machines. That takes a third fewer
# instructions, where the order is whole and changes by single moves.
#
# Needs core/arena.pxi (Arena), core/grid.pxi (Grid), core/meter.pxi (Meter).
cimport cython
from libc.stdint cimport int64_t
from lanes cimport (
    LANE_MAX, Lane, Vec, first_lane, lanes_of, set_of, splat, to_cell, vadd, vless, vload, vmax,
    vmin,
)

cdef enum:
    DISTANCES = 4


ctypedef struct Later:
    Py_ssize_t reach  # the longest distance

ctypedef struct Earlier:
    Py_ssize_t reach

ctypedef fused Way:  # each gets its own compiled code, with constant offsets
    Later
    Earlier


cdef struct Shift:  # one distance, on its way down the machines
    Vec done  # when the job that was passed last leaves this machine
    Vec placed  # and when the shifted job does
    Vec longest


cdef inline Shift begin_shift(const Lane* outside) noexcept nogil:
    return Shift(splat(0), splat(0), vload(outside))


cdef inline Vec pass_machine(
    Shift* shift, Vec edge, const Lane* passed, Vec moved, const Lane* far
) noexcept nogil:
    # Returns the edge for the next distance.
    shift.done = vadd(vmax(shift.done, edge), vload(passed))
    shift.placed = vadd(vmax(shift.placed, shift.done), moved)
    shift.longest = vmax(shift.longest, vadd(shift.placed, vload(far)))
    return shift.done


@cython.final
cdef class Shifts:
    cdef Grid order
    cdef Meter meter
    cdef int first
    cdef Vec* edge  # (m,)
    cdef Vec* moved  # (m,): the times of each lane's job
    cdef Vec* costs  # the makespans by distance, which is negative towards the front
    cdef Vec* lowest  # one: of the costs in each lane

    def __cinit__(self, Grid order not None, Meter meter not None):
        cdef Arena arena = order.shop.arena
        cdef Py_ssize_t reach = order.n + DISTANCES
        self.order, self.meter = order, meter
        self.edge = <Vec*>arena.take(order.m, sizeof(Vec))
        self.moved = <Vec*>arena.take(order.m, sizeof(Vec))
        self.costs = <Vec*>arena.take(2 * reach, sizeof(Vec)) + reach
        self.lowest = <Vec*>arena.take(1, sizeof(Vec))

    cdef int first_improving(self, int first, int count, Lane makespan) except -1 nogil:
        # Lane l takes the job at position first + l, for l below count. Returns the first lane
        # that can beat the makespan, or `count`. The costs of later lanes are incomplete.
        self.meter.spend((self.order.n + count) * (self.order.m + 2))
        self.order.refresh(first + count - 1, first + 1)
        self.first = first
        self.lowest[0] = splat(to_cell(LANE_MAX))
        price_way(self, Later(self.order.n - 1 - first))
        price_way(self, Earlier(first + self.first_lane_below(makespan, count - 1)))
        return self.first_lane_below(makespan, count)

    cdef inline int first_lane_below(self, Lane limit, int last) noexcept nogil:
        return first_lane(set_of(vless(self.lowest[0], splat(to_cell(limit)))) | 1u << last)

    cdef inline Lane cost(self, int lane, int position) noexcept nogil:
        return lanes_of(self.costs + position - self.first - lane)[lane]

    cdef inline int first_below(self, int lane, int64_t limit) noexcept nogil:
        # There must be such a position, other than the job's own.
        cdef int position = 0
        while position == self.first + lane or self.cost(lane, position) >= limit:
            position += 1
        return position


cdef void price_way(Shifts shifts, Way way) noexcept nogil:
    # Fills the costs of one way, and brings `lowest` down to them.
    cdef Py_ssize_t ahead = 1 if Way is Later else -1
    cdef Py_ssize_t m = max(shifts.order.m, 1)  # a loop that must run needs fewer registers
    cdef Py_ssize_t machine, cell, down = ahead * shifts.order.stride
    cdef Py_ssize_t top = shifts.first if Way is Later else shifts.first - (m - 1) * down
    cdef const Lane* times = shifts.order.times + top
    cdef const Lane* near = shifts.order.heads + top
    cdef const Lane* far = shifts.order.tails + top + 1
    cdef const Lane* outside = shifts.order.outside + shifts.first
    cdef Vec* edges = shifts.edge
    cdef Vec* moved = shifts.moved
    cdef Vec* costs = shifts.costs
    cdef Vec* lowest = shifts.lowest
    if Way is Earlier:
        near, far = far, near
    for machine in range(m):
        edges[machine] = vload(near + machine * down)
        moved[machine] = vload(times + machine * down)

    cdef Py_ssize_t distance = ahead
    cdef Vec edge, job
    cdef Shift a, b, c, d
    while ahead * distance <= way.reach:
        a, b = begin_shift(outside + distance), begin_shift(outside + distance + ahead)
        c = begin_shift(outside + distance + 2 * ahead)
        d = begin_shift(outside + distance + 3 * ahead)
        cell = distance
        for machine in range(m):
            edge, job = edges[machine], moved[machine]
            edge = pass_machine(&a, edge, times + cell, job, far + cell)
            edge = pass_machine(&b, edge, times + cell + ahead, job, far + cell + ahead)
            edge = pass_machine(&c, edge, times + cell + 2 * ahead, job, far + cell + 2 * ahead)
            edge = pass_machine(&d, edge, times + cell + 3 * ahead, job, far + cell + 3 * ahead)
            edges[machine] = edge
            cell += down
        costs[distance], costs[distance + ahead] = a.longest, b.longest
        costs[distance + 2 * ahead], costs[distance + 3 * ahead] = c.longest, d.longest
        lowest[0] = vmin(lowest[0], vmin(vmin(a.longest, b.longest), vmin(c.longest, d.longest)))
        distance += DISTANCES * ahead
