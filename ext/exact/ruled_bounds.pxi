# Lower bounds for the children of a prefix, under any rules, 16 children at a time.
#
# Each machine is taken alone. It must still work on every job that is left, for that job's time and
# its least set-up, and each job then needs its remaining machines. Blocking and no-wait only delay.
# - For a makespan, the jobs go by their earliest arrival, and the least tail is added.
# - For a sum, each job has a floor: the later of its due date and its earliest end. A subset of the
#   jobs costs at least its weighted ends above their floors, and Smith's rule makes that least. Any
#   subset gives a bound, so a job is taken just if it would end above its floor.
#
# Needs core/shop_model.pxi (ShopModel, read_lanes).
cimport cython
from libc.stdint cimport int64_t
from libc.string cimport memcpy
from lanes cimport (
    LANES, LANE_MAX, Lane, Vec, add_weighted, lanes_of, mask_of, splat, to_cell, vadd, vand, vblend,
    vexcess, vless, vmax, vmin,
)


@cython.final
cdef class RuledBounds:
    cdef ShopModel model
    cdef Lane* needs  # (m, n), as are the next three: time and least set-up
    cdef Lane* arrivals  # the earliest time at which that can begin
    cdef Lane* tails  # the job's time on later machines
    cdef int* turns  # the jobs in the order that the machine takes them
    cdef Lane* floors  # (n,)
    cdef int* lane_of  # (n,): a job's lane, LANES if it is in another batch, or -1 if it is placed
    cdef int64_t bounds[LANES]

    def __cinit__(self, ShopModel model not None, rules):
        cdef Py_ssize_t index, size = model.n * model.m
        needs, arrivals, tails, turns, floors = rules.relaxation
        self.model, self.floors = model, model.new_lanes(model.n)
        self.needs, self.arrivals = model.new_lanes(size), model.new_lanes(size)
        self.tails = model.new_lanes(size)
        self.turns = <int*>model.shop.arena.take(size, sizeof(int))
        self.lane_of = model.shop.new_order()
        read_lanes(self.needs, needs, size)
        read_lanes(self.arrivals, arrivals, size)
        read_lanes(self.tails, tails, size)
        read_lanes(self.floors, floors, model.n)
        for index in range(size):
            self.turns[index] = <unsigned>turns[index] % model.n

    cdef void bound_makespans(self, const Vec* fronts) noexcept nogil:
        cdef Py_ssize_t machine, k, n = self.model.n
        cdef Vec done, left, tail, longest = fronts[self.model.m - 1], present
        cdef int job
        for machine in range(self.model.m):
            done, tail, left = fronts[machine], splat(to_cell(LANE_MAX)), splat(0)
            for k in range(machine * n, (machine + 1) * n):
                job = self.turns[k]
                if self.lane_of[job] < 0:
                    continue
                present, job = self.others(job), machine * n + job
                done = vmax(done, vand(present, splat(to_cell(self.arrivals[job]))))
                done = vadd(done, vand(present, splat(to_cell(self.needs[job]))))
                tail = vblend(present, vmin(tail, splat(to_cell(self.tails[job]))), tail)
                left = vblend(present, present, left)
            longest = vmax(longest, vadd(done, vand(left, tail)))
        for k in range(LANES):
            self.bounds[k] = lanes_of(&longest)[k]

    cdef void bound_sums(self, const Vec* fronts, const int64_t* costs) noexcept nogil:
        # `costs` has each child's own cost, and the floors' of the jobs that it leaves.
        cdef Py_ssize_t machine, k, index, n = self.model.n
        cdef Vec done, later, excess
        cdef int64_t sums[LANES]
        cdef int64_t weights[LANES]
        cdef int job, lane
        memcpy(self.bounds, costs, sizeof(sums))
        for machine in range(self.model.m):
            done = fronts[machine]
            memcpy(sums, costs, sizeof(sums))
            for k in range(machine * n, (machine + 1) * n):
                job = self.turns[k]
                if self.lane_of[job] < 0:
                    continue
                index = machine * n + job
                later = vadd(done, splat(to_cell(self.needs[index])))
                excess = vand(self.others(job), vexcess(
                    vadd(later, splat(to_cell(self.tails[index]))), splat(to_cell(self.floors[job]))
                ))
                done = vblend(vless(splat(0), excess), later, done)
                for lane in range(LANES):
                    weights[lane] = self.model.weights[job]
                add_weighted(sums, weights, excess)
            for lane in range(LANES):
                self.bounds[lane] = max(self.bounds[lane], sums[lane])

    cdef inline Vec others(self, int job) noexcept nogil:
        return mask_of(~(1u << self.lane_of[job]))

    cdef inline int64_t floor_cost(self, int job) noexcept nogil:
        return self.model.cost(job, self.floors[job])
