# The insertion neighbourhood of a Grid: 16 neighbouring jobs, one to a lane, shifted in step.
#
# As in moves/insertion.pxi, a job that moves towards the back needs a new head, and the tails stay.
# But here all lanes have moved equally far, so the jobs that they pass are neighbours too, and come
# in one load. Four distances share each pass down the machines. That takes a third fewer
# instructions, where the order is whole and changes by single moves. The pass fills all registers,
# so where 16 lanes take several, it serves one at a time.
#
# Needs core/arena.pxi (Arena), core/grid.pxi (Grid), core/work_counter.pxi (WorkCounter).
cimport cython
from libc.stdint cimport int64_t
from lanes cimport (
    LANE_MAX, PART_LANES, PARTS, Lane, Part, Vec, first_lane, lanes_of, part_add, part_load,
    part_max, part_min, part_zero, set_of, splat, to_cell, vless,
)

cdef enum:
    DISTANCES = 4


ctypedef struct Later:
    Py_ssize_t lane  # the first of a register
    Py_ssize_t reach  # the longest distance

ctypedef struct Earlier:
    Py_ssize_t lane
    Py_ssize_t reach

ctypedef fused Way:  # each gets its own compiled code, with constant offsets
    Later
    Earlier


cdef struct Shift:  # one distance, on its way down the machines
    Part done  # when the job that was passed last leaves this machine
    Part placed  # and when the shifted job does
    Part longest


cdef inline Shift begin_shift(const Lane* outside) noexcept nogil:
    return Shift(part_zero(), part_zero(), part_load(outside))


cdef inline Part pass_machine(
    Shift* shift, Part edge, const Lane* passed, Part moved, const Lane* far
) noexcept nogil:
    # Returns the edge for the next distance.
    shift.done = part_add(part_max(shift.done, edge), part_load(passed))
    shift.placed = part_add(part_max(shift.placed, shift.done), moved)
    shift.longest = part_max(shift.longest, part_add(shift.placed, part_load(far)))
    return shift.done


@cython.final
cdef class Shifts:
    cdef Grid order
    cdef WorkCounter counter
    cdef int first
    cdef Part* edge  # (m,)
    cdef Part* moved  # (m,): the times of each lane's job
    cdef Vec* costs  # the makespans by distance, which is negative towards the front
    cdef Vec* lowest  # one: of the costs in each lane

    def __cinit__(self, Grid order not None, WorkCounter counter not None):
        cdef Arena arena = order.shop.arena
        cdef Py_ssize_t reach = order.n + DISTANCES
        self.order, self.counter = order, counter
        self.edge = <Part*>arena.take(order.m, sizeof(Part))
        self.moved = <Part*>arena.take(order.m, sizeof(Part))
        self.costs = <Vec*>arena.take(2 * reach, sizeof(Vec)) + reach
        self.lowest = <Vec*>arena.take(1, sizeof(Vec))

    cdef int first_improving(self, int first, int count, Lane makespan) except -1 nogil:
        # Lane l takes the job at position first + l, for l below count. Returns the first lane
        # that can beat the makespan, or `count`. The costs of later lanes are incomplete.
        self.counter.spend((self.order.n + count) * (self.order.m + 2))
        self.order.refresh(first + count - 1, first + 1)
        self.first = first
        self.lowest[0] = splat(to_cell(LANE_MAX))
        cdef int lane = 0, last
        while lane < count:
            price_way(self, Later(lane, self.order.n - 1 - first - lane))
            last = self.first_lane_below(makespan, min(lane + PART_LANES, count) - 1)
            price_way(self, Earlier(lane, first + last))
            lane += PART_LANES
            if self.first_lane_below(makespan, count) < lane:
                break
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
    cdef Py_ssize_t first = shifts.first + way.lane
    cdef Py_ssize_t top = first if Way is Later else first - (m - 1) * down
    cdef const Lane* times = shifts.order.times + top
    cdef const Lane* near = shifts.order.heads + top
    cdef const Lane* far = shifts.order.tails + top + 1
    cdef const Lane* outside = shifts.order.outside + first
    cdef Part* edges = shifts.edge
    cdef Part* moved = shifts.moved
    cdef Part* costs = <Part*>shifts.costs + way.lane // PART_LANES
    cdef Part* lowest = <Part*>shifts.lowest + way.lane // PART_LANES
    if Way is Earlier:
        near, far = far, near
    for machine in range(m):
        edges[machine] = part_load(near + machine * down)
        moved[machine] = part_load(times + machine * down)

    cdef Py_ssize_t distance = ahead
    cdef Part edge, job, least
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
        costs[PARTS * distance] = a.longest
        costs[PARTS * (distance + ahead)] = b.longest
        costs[PARTS * (distance + 2 * ahead)] = c.longest
        costs[PARTS * (distance + 3 * ahead)] = d.longest
        least = part_min(part_min(a.longest, b.longest), part_min(c.longest, d.longest))
        lowest[0] = part_min(lowest[0], least)
        distance += DISTANCES * ahead
