# The insertion neighbourhood: 16 neighbouring jobs, one to a lane, priced at every position.
#
# A job that moves towards the back leaves the tails behind it as they are, so they come from the
# Sequence. Only the head differs between lanes, and it grows by one job per position. A lane skips
# its own job by taking its times as zero, which leaves a head unchanged. Moves towards the front
# are the mirror image. So one batch costs (n + 16) m vector steps, and stores no matrix.
#
# Needs core/arena.pxi (Arena), core/work_counter.pxi (WorkCounter), core/sequence.pxi (BACK, FRONT,
#   Sequence).
cimport cython
from libc.stdint cimport int64_t
from lanes cimport Cell, Lane, Vec, gather, lanes_of, mask_of, splat, vadd, vand, vblend, vmax, vmin

cdef struct Move:
    int64_t cost  # the makespan after it
    int source, target


cdef inline Vec pass_job(
    Vec* edge, const Cell* job, Vec present, const Vec* moved, const Cell* far, Py_ssize_t m
) noexcept nogil:
    # Extends the edge by `job`. Returns the makespan with `moved` between it and the far edge.
    cdef Vec done = splat(0), placed = done, longest = done
    cdef Py_ssize_t machine
    for machine in range(m):
        done = vadd(vmax(done, edge[machine]), vand(present, splat(job[machine])))
        edge[machine] = done
        placed = vadd(vmax(placed, done), moved[machine])
        longest = vmax(longest, vadd(placed, splat(far[m - 1 - machine])))
    return longest


@cython.final
cdef class Insertions:
    cdef Sequence order
    cdef WorkCounter counter
    cdef Vec* edge  # (m,)
    cdef Vec* moved[2]  # (m,) for each side: the times of each lane's job
    cdef Vec* costs  # (n,): the makespan if the lane's job ends at that position

    def __cinit__(self, Sequence order not None, WorkCounter counter not None):
        cdef Arena arena = order.shop.arena
        self.order, self.counter = order, counter
        self.edge = <Vec*>arena.take(order.m, sizeof(Vec))
        self.moved[FRONT] = <Vec*>arena.take(order.m, sizeof(Vec))
        self.moved[BACK] = <Vec*>arena.take(order.m, sizeof(Vec))
        self.costs = <Vec*>arena.take(order.shop.n, sizeof(Vec))

    cdef int price(self, int first, int count) except -1 nogil:
        # Fills `costs`. Lane l takes the job at position first + l, for l below count.
        cdef Py_ssize_t lane, machine, m = self.order.m
        cdef Vec* forward = self.moved[FRONT]
        cdef Vec* backward = self.moved[BACK]
        self.counter.spend((self.order.length + 2 * count) * (m + 2) * 3 // 2)
        for lane in range(count):
            gather(forward, lane, self.order.times_at(FRONT, first + lane), m)
        for machine in range(m):
            backward[machine] = forward[m - 1 - machine]
        self.sweep(FRONT, first, count)
        self.sweep(BACK, self.order.length - first - count, count)
        return 0

    cdef void sweep(self, int side, int first, int count) noexcept nogil:
        # Prices the moves away from `side`, from which `first` and k count.
        cdef Py_ssize_t machine, m = self.order.m
        cdef int k, lane, last = self.order.length - 1
        cdef Vec cost, others
        cdef Vec* edge = self.edge
        cdef const Vec* moved = self.moved[side]
        cdef const Cell* near = self.order.edge(side, first)
        cdef const Cell* far = self.order.edge(1 - side, last - first)
        for machine in range(m):
            edge[machine] = splat(near[machine])

        for k in range(first, first + count):
            lane = count - 1 - (k - first) if side else k - first
            others = mask_of(~(1u << lane))
            cost = pass_job(edge, self.order.times_at(side, k), others, moved, far, m)
            if side == FRONT:
                self.costs[k] = cost
            else:  # each sweep is right only for the lanes whose own job it has passed
                self.costs[last - k] = vblend(mask_of(~0u << lane), cost, self.costs[last - k])
            far -= m
        for k in range(first + count, last + 1):
            cost = pass_job(edge, self.order.times_at(side, k), mask_of(~0u), moved, far, m)
            self.costs[last - k if side else k] = cost
            far -= m

    cdef inline Lane cost(self, int lane, int position) noexcept nogil:
        return lanes_of(self.costs + position)[lane]

    cdef inline Vec lowest(self) noexcept nogil:
        cdef Vec lowest = self.costs[0]
        cdef int position
        for position in range(1, self.order.length):
            lowest = vmin(lowest, self.costs[position])
        return lowest

    cdef inline int first_below(self, int lane, int64_t limit) noexcept nogil:
        # There must be such a position.
        cdef int position = 0
        while self.cost(lane, position) >= limit:
            position += 1
        return position

    cdef int64_t price_new(self, int job) except -1 nogil:
        # Appends a job, prices it in lane 0, and returns its lowest cost.
        self.order.insert(job, self.order.length)
        self.price(self.order.length - 1, 1)
        cdef Vec lowest = self.lowest()
        return lanes_of(&lowest)[0]
