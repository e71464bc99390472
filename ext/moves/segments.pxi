# Moves of a segment: a few neighbouring jobs go to another position together. They keep the
# neighbours that they fit, which is what counts with blocking and set-ups.
#
# It is for a makespan without release dates. Of a window of 16 positions, lane l takes the segment
# that starts at the l-th. As in moves/shifts.pxi, all lanes move equally far, so the jobs that they
# pass come in one load. Only the set-ups at a segment's two ends must be gathered, and those serve
# the segments of every length in the window.
#
# Needs core/shop_model.pxi (ShopModel), core/ruled_order.pxi (RuledOrder),
#   core/work_counter.pxi (WorkCounter), core/recurrence.pxi (Column, append_lanes, as_column,
#   mirrored).
cimport cython
from lanes cimport LANE_MAX, LANES, Lane, Vec, lanes_of, splat, to_cell, vadd, vload, vmax, vmin

cdef extern from "transpose.h" nogil:
    void transpose(Vec* columns, const Lane** rows, Py_ssize_t count)


@cython.final
cdef class Segments:
    cdef RuledOrder order
    cdef ShopModel model
    cdef WorkCounter counter
    cdef int first  # the window's first position
    cdef int length, count  # of the segments that were priced last
    cdef Vec* costs  # the makespans by distance, which is negative towards the front
    cdef Vec* lowest  # one: of the costs in each lane
    cdef Lane* outside  # 0 at the order's positions, and LANE_MAX around them
    # Set-ups, each (m,). In the first two, lane l at row p pairs the job at position p + l with the
    # one at first + l. The bridge joins the jobs on the two sides of a segment.
    cdef Vec* into_window
    cdef Vec* out_of_window
    cdef Vec* bridge
    cdef Lane** setups_from  # by position: the set-ups that can follow its job
    cdef Py_ssize_t* place_of  # by position: where its job stands among those
    cdef Vec* passed  # (m,): the front after the jobs that a segment has passed
    cdef Vec* placed  # (m,): and after the segment too

    def __cinit__(self, RuledOrder order not None, WorkCounter counter not None):
        cdef ShopModel model = order.model
        cdef Py_ssize_t k, n = model.n, m = model.m
        cdef Py_ssize_t rows = n + 2 * LANES if model.has_setups else LANES
        self.order, self.model, self.counter = order, model, counter
        self.costs = model.new_vectors(2 * n + 1) + n
        self.lowest, self.bridge = model.new_vectors(1), model.new_vectors(m + LANES)
        self.into_window = model.new_vectors(rows * m + LANES) + LANES * m
        self.out_of_window = model.new_vectors(rows * m + LANES) + LANES * m
        self.setups_from = <Lane**>model.shop.arena.take(n + 3 * LANES, sizeof(Lane*)) + LANES
        self.place_of = <Py_ssize_t*>model.shop.arena.take(n + 3 * LANES, sizeof(Py_ssize_t))
        self.place_of += LANES
        self.passed, self.placed = model.new_vectors(m), model.new_vectors(m)
        self.outside = model.new_lanes(n + 2 * LANES) + LANES
        for k in range(LANES):
            self.outside[-1 - k] = self.outside[n + k] = LANE_MAX

    cdef int open_window(self, int first) except -1 nogil:
        # The order must be up to date, and stay as it is.
        cdef int position
        self.first = first
        if not self.model.has_setups:
            return 0
        for position in range(-LANES, self.model.n + 2 * LANES):
            self.setups_from[position] = self.model.setups(self.order.jobs[position], 0).at
            self.place_of[position] = self.order.jobs[position] * self.model.m
        for position in range(-LANES, self.model.n + 1):
            self.gather(self.into_window + position * self.model.m, position, first)
            self.gather(self.out_of_window + position * self.model.m, first, position)
        return self.counter.spend((self.model.n + LANES) * (self.model.m + 12) * 3)

    cdef inline void gather(self, Vec* setups, int before, int after) noexcept nogil:
        cdef const Lane* rows[LANES]
        cdef Py_ssize_t lane
        for lane in range(LANES):
            rows[lane] = self.setups_from[before + lane] + self.place_of[after + lane]
        transpose(setups, rows, self.model.m)

    cdef int price(self, int length) except -1 nogil:
        # Fills the costs of the `count` segments of this length in the window.
        cdef int n = self.model.n
        self.length, self.count = length, min(<int>LANES, n - self.first) - length + 1
        self.lowest[0] = splat(to_cell(LANE_MAX))
        if self.model.has_setups:
            self.gather(self.bridge, self.first - 1, self.first + length)
        self.sweep(1, n - length - self.first)
        self.sweep(-1, self.first + self.count - 1)
        return self.counter.spend((n + LANES) * (self.model.m + 4) * (length + 2) * 3 // 4)

    cdef inline void sweep(self, int ahead, int reach) noexcept nogil:
        # Towards the back if `ahead` is 1. If it is -1, towards the front, in the mirrored shop.
        cdef Py_ssize_t machine, m = self.model.m
        cdef int distance, k, job, last = self.first + self.length - 1
        cdef int rear = self.first if ahead > 0 else last, lead = last if ahead > 0 else self.first
        cdef Column setups, far, near = self.facing(ahead, self.edge(-ahead, rear))
        cdef Vec cost
        for machine in range(m):
            self.passed[machine] = vload(near.at + machine * near.step)
        for distance in range(1, reach + 1):
            job = lead + ahead * distance
            setups = self.facing(ahead, as_column(self.bridge))
            if distance > 1:
                setups = self.setups_before(ahead, job)
            self.append(ahead, self.passed, setups, job, self.passed)
            setups = self.facing(ahead, self.joint(ahead, job))
            self.append(ahead, self.passed, setups, rear, self.placed)
            for k in range(1, self.length):
                setups = self.setups_before(ahead, rear + ahead * k)
                self.append(ahead, self.placed, setups, rear + ahead * k, self.placed)
            setups = self.facing(ahead, self.joint(-ahead, job + ahead))
            far, cost = self.facing(ahead, self.edge(ahead, job)), vload(self.outside + job)
            for machine in range(m):
                cost = vmax(cost, vadd(
                    vadd(self.placed[machine], vload(setups.at + machine * setups.step)),
                    vload(far.at + machine * far.step),
                ))
            self.costs[ahead * distance], self.lowest[0] = cost, vmin(self.lowest[0], cost)

    cdef inline void append(
        self, int ahead, const Vec* front, Column setups, int position, Vec* after
    ) noexcept nogil:
        cdef Column times = self.facing(ahead, self.order.column(self.order.times, position))
        append_lanes(self.model.flow, self.model.m, front, setups, times, splat(0), after)

    cdef inline Column facing(self, int ahead, Column column) noexcept nogil:
        return column if ahead > 0 else mirrored(column, self.model.m)

    cdef inline Column edge(self, int ahead, int position) noexcept nogil:
        # What lies beyond a position: the tail of the next, or its own head.
        if ahead > 0:
            return self.order.column(self.order.tails, position + 1)
        return self.order.column(self.order.heads, position)

    cdef inline Column setups_before(self, int ahead, int position) noexcept nogil:
        return self.facing(ahead, self.order.setups_at(position + (ahead < 0)))

    cdef inline Column joint(self, int side, int position) noexcept nogil:
        # The set-ups between the job at `position` and the segment: into its first job if `side`
        # is 1, and out of its last if it is -1.
        cdef int last = self.length - 1
        if not self.model.has_setups:
            return self.model.no_setups()
        if side > 0:
            return as_column(self.into_window + position * self.model.m)
        return Column(lanes_of(self.out_of_window + (position - last) * self.model.m) + last, LANES)

    cdef inline Lane cost(self, int lane, int distance) noexcept nogil:
        return lanes_of(self.costs + distance)[lane]
