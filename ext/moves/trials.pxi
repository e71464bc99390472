# Prices one change of a RuledOrder at 16 neighbouring positions at once, a position to a lane.
#
# The lanes start from the heads of their positions, take the changed jobs, and then rejoin the
# order. A makespan is then known from the tails. A sum must follow the order on, but can give up:
# if a front is at least d later than the order's own, every later job ends at least d later.
#
# Needs core/shop_model.pxi (ShopModel, fill_lane, fill_vectors), core/ruled_order.pxi (RuledOrder),
#   core/work_counter.pxi (WorkCounter), core/recurrence.pxi (Column, append_lanes, as_column),
#   core/sequence.pxi (append_job).
cimport cython
from libc.stdint cimport INT64_MAX, int64_t
from libc.string cimport memcpy
from lanes cimport (
    LANES, LANE_MAX, Lane, Vec, add_weighted, batches_for, lanes_of, splat, to_cell, vadd, vexcess,
    vload, vmax, vmin,
)

cdef int64_t LOST = INT64_MAX  # the value of a lane that cannot get below the cutoff


@cython.final
cdef class Trials:
    cdef RuledOrder order
    cdef ShopModel model
    cdef WorkCounter counter
    cdef Vec* front  # (m,)
    cdef Vec* times  # (m,), scratch
    cdef Vec* setups  # (m,), scratch
    cdef int last[LANES]  # each lane's last job
    cdef int64_t values[LANES]
    cdef int lanes  # how many are in use
    cdef int position  # the outcome of `find_place`

    def __cinit__(self, RuledOrder order not None, WorkCounter counter not None):
        self.order, self.model, self.counter = order, order.model, counter
        self.front = order.model.new_vectors(order.m)
        self.times, self.setups = order.model.new_vectors(order.m), order.model.new_vectors(order.m)

    cdef int64_t find_place(self, int job, int64_t cutoff, int near) except -1 nogil:
        # The lowest value below the cutoff with this job put in, or LOST. Of equal positions it
        # takes the first, trying those around `near` before the others.
        cdef int batches = batches_for(self.order.length + 1), turn, first, lane
        cdef int64_t best = LOST
        self.order.value()
        self.counter.spend((3 * self.order.length + 80) * (self.order.m + 2))
        for turn in range(batches):
            first = (near // LANES + turn) % batches * LANES
            self.price_insertion(job, first, min(cutoff, best))
            for lane in range(self.lanes):
                if self.values[lane] < min(cutoff, best):
                    best, self.position = self.values[lane], first + lane
        return best

    cdef int64_t find_first_best_place(self, int job) except -1 nogil:
        # The end is often good, and its value lets most other positions be given up early.
        self.order.value()
        self.price_insertion(job, self.order.length, LOST)
        return self.find_place(job, self.values[0] + 1, 0)

    cdef int price_insertion(self, int job, int first, int64_t cutoff) except -1 nogil:
        # Lane l puts the job before position first + l. The order must be up to date.
        self.begin(first, self.order.length + 1 - first)
        self.append_job(job)
        return self.finish(first, cutoff)

    cdef inline void begin(self, int first, int lanes) noexcept nogil:
        cdef Py_ssize_t machine
        self.lanes = min(lanes, <int>LANES)
        for machine in range(self.order.m):
            self.front[machine] = vload(self.order.heads + machine * self.order.stride + first)
        memcpy(self.last, self.order.jobs + first - 1, LANES * sizeof(int))
        memcpy(self.values, self.order.cost_before + first, LANES * sizeof(int64_t))

    cdef inline void append_job(self, int job) noexcept nogil:
        # The same job in every lane.
        cdef int lane
        cdef int64_t weights[LANES]
        cdef Column setups = self.model.no_setups()
        if self.model.has_setups:
            setups = as_column(self.setups)
            for lane in range(LANES):
                fill_lane(self.setups, lane, self.model.setups(self.last[lane], job), self.model.m)
        fill_vectors(self.times, self.model.times_of(job), self.model.m)
        cdef Vec end = append_lanes(
            self.model.flow, self.model.m, self.front, setups, as_column(self.times),
            splat(to_cell(self.model.release[job])), self.front,
        )
        for lane in range(LANES):
            self.last[lane], weights[lane] = job, self.model.weights[job]
        if self.model.is_sum:
            add_weighted(self.values, weights, vexcess(end, splat(to_cell(self.model.due[job]))))

    cdef inline void append_from(self, int first) noexcept nogil:
        # Lane l takes the job at position first + l.
        self.advance(first, self.setups_into(first))
        memcpy(self.last, self.order.jobs + first, LANES * sizeof(int))

    cdef inline Column setups_into(self, int first) noexcept nogil:
        cdef int lane, job
        if not (self.model.setups_depend or self.model.has_opening):
            return self.order.setups_at(first)
        for lane in range(LANES):
            job = self.order.jobs[first + lane]
            fill_lane(self.setups, lane, self.model.setups(self.last[lane], job), self.model.m)
        return as_column(self.setups)

    cdef inline void advance(self, int first, Column setups) noexcept nogil:
        cdef Vec end = append_lanes(
            self.model.flow, self.model.m, self.front, setups,
            self.order.column(self.order.times, first), vload(self.order.release + first),
            self.front,
        )
        if self.model.is_sum:
            end = vexcess(end, vload(self.order.due + first))
            add_weighted(self.values, self.order.weights + first, end)

    cdef int finish(self, int first, int64_t cutoff) except -1 nogil:
        # Lane l goes on with the order from position first + l. Fills `values`.
        if self.model.is_sum:
            return self.follow(first, cutoff)
        cdef Column setups = self.setups_into(first)
        cdef Vec ready, longest = vload(self.order.released + first)
        cdef const Lane* tails = self.order.tails + first
        cdef Py_ssize_t k
        for k in range(self.model.m):
            ready = vadd(self.front[k], vload(setups.at + k * setups.step))
            longest = vmax(longest, vadd(ready, vload(tails + k * self.order.stride)))
        for k in range(LANES):
            self.values[k] = lanes_of(&longest)[k]
        return 0

    cdef int follow(self, int first, int64_t cutoff) except -1 nogil:
        cdef int lane, position = first + 1, next_look = position
        self.advance(first, self.setups_into(first))
        while position < self.order.length:
            if position == next_look:
                if not self.has_hope(position, cutoff):
                    for lane in range(LANES):
                        self.values[lane] = LOST
                    break
                next_look += 2 + (position - first) // 4
            self.advance(position, self.order.setups_at(position))
            position += 1
        return self.counter.spend((position - first + 2) * (self.model.m + 6) * 2)

    cdef inline bint has_hope(self, int first, int64_t cutoff) noexcept nogil:
        # A job's cost is convex in its end, so it is at least the tangent, for a gain or a delay.
        cdef Vec head, gain = splat(0), delay = splat(to_cell(LANE_MAX))
        cdef Py_ssize_t machine
        for machine in range(self.model.m):
            head = vload(self.order.heads + machine * self.order.stride + first)
            gain = vmax(gain, vexcess(head, self.front[machine]))
            delay = vmin(delay, vexcess(self.front[machine], head))
        if self.model.has_releases:
            delay = splat(0)  # the wait for a later job may absorb it
        cdef int64_t room = cutoff - self.order.cost_before[self.order.length], shift
        cdef int lane
        for lane in range(self.lanes):
            shift = <int64_t>lanes_of(&delay)[lane] - lanes_of(&gain)[lane]
            if self.values[lane] - self.order.cost_before[first + lane] + (
                shift * self.order.slope_from[first + lane]
            ) < room:
                return True
        return False
