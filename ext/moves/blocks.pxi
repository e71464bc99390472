# The block neighbourhood: every order of `size` consecutive jobs, for 16 blocks at a time.
#
# Lane l takes the block that starts at first + l. The orders are walked as a tree, in lexicographic
# order, so those with a common prefix share its heads.
#
# Needs core/arena.pxi (Arena), core/grid.pxi (Grid), core/work_counter.pxi (WorkCounter).
cimport cython
from libc.stdint cimport int64_t
from lanes cimport (
    LANES, Lane, Vec, first_lane, first_lanes, lanes_of, set_of, splat, to_cell, vadd, vless,
    vload, vmax,
)
from orders cimport copy_jobs

cdef enum:
    LARGEST_BLOCK = 20


@cython.final
cdef class Blocks:
    cdef Grid order
    cdef WorkCounter counter
    cdef int size
    cdef bint take_best
    cdef Vec* times  # (size, m)
    cdef Vec* heads  # (size, m): before each depth of the tree
    cdef Vec* tail  # (m,)
    cdef int path[LARGEST_BLOCK]
    cdef Lane to_beat
    cdef unsigned open_lanes  # those that could still give the move
    cdef int found_lane
    cdef Lane found_cost
    cdef int found_path[LARGEST_BLOCK]

    def __cinit__(
        self, Grid order not None, WorkCounter counter not None, int size, bint take_best
    ):
        if not 2 <= size <= LARGEST_BLOCK:
            raise ValueError(f"a block has 2 to {<int>LARGEST_BLOCK} jobs")
        cdef Arena arena = order.shop.arena
        self.order, self.counter, self.size, self.take_best = order, counter, size, take_best
        self.times = <Vec*>arena.take(size * order.m, sizeof(Vec))
        self.heads = <Vec*>arena.take(size * order.m, sizeof(Vec))
        self.tail = <Vec*>arena.take(order.m, sizeof(Vec))

    cdef int64_t improve(self, Lane makespan) except -1 nogil:
        # Reorders the first block that has a better order, if any. Returns the makespan.
        cdef int first = 0, blocks = self.order.n - self.size + 1
        self.to_beat, self.found_lane = makespan, LANES
        while first < blocks:
            self.load(first, min(<int>LANES, blocks - first))
            self.walk(0, (1u << self.size) - 1)
            if self.found_lane < LANES:
                self.apply(first + self.found_lane)
                return self.found_cost
            first += LANES
        return makespan

    cdef void load(self, int first, int count) noexcept nogil:
        cdef Py_ssize_t k, cell, machine, m = self.order.m
        self.order.refresh(first + count - 1, first + self.size)
        for machine in range(m):
            cell = machine * self.order.stride + first
            self.heads[machine] = vload(self.order.heads + cell)
            self.tail[machine] = vload(self.order.tails + cell + self.size)
            for k in range(self.size):
                self.times[k * m + machine] = vload(self.order.times + cell + k)
        self.open_lanes = first_lanes(count)

    cdef int walk(self, int depth, unsigned unused) except -1 nogil:
        cdef Py_ssize_t machine, m = self.order.m
        cdef unsigned choices = unused
        cdef Vec done
        cdef Vec* head = self.heads + depth * m
        cdef const Vec* job
        self.counter.spend(4 * m)
        while choices and self.open_lanes:
            self.path[depth] = first_lane(choices)
            choices &= choices - 1
            job = self.times + self.path[depth] * m
            if depth == self.size - 2:
                self.path[depth + 1] = first_lane(unused ^ (1u << self.path[depth]))
                self.finish(head, job, self.times + self.path[depth + 1] * m)
                continue
            done = splat(0)
            for machine in range(m):
                done = vadd(vmax(done, head[machine]), job[machine])
                head[m + machine] = done
            self.walk(depth + 1, unused ^ (1u << self.path[depth]))
        return 0

    cdef inline void finish(self, const Vec* head, const Vec* job, const Vec* last) noexcept nogil:
        # Prices the path with its last two jobs, and keeps it if it is the move so far.
        cdef Py_ssize_t machine, m = self.order.m
        cdef Vec done = splat(0), last_done = done, cost = done
        for machine in range(m):
            done = vadd(vmax(done, head[machine]), job[machine])
            last_done = vadd(vmax(last_done, done), last[machine])
            cost = vmax(cost, vadd(last_done, self.tail[machine]))
        cdef unsigned better = set_of(vless(cost, splat(to_cell(self.to_beat)))) & self.open_lanes
        if not better:
            return
        cdef int lane = first_lane(better)
        if lane < self.found_lane or lanes_of(&cost)[lane] < self.found_cost:
            self.found_lane, self.found_cost = lane, lanes_of(&cost)[lane]
            copy_jobs(self.found_path, self.path, self.size)
            self.open_lanes = first_lanes(lane + self.take_best)

    cdef void apply(self, int start) noexcept nogil:
        cdef int k
        for k in range(self.size):
            self.path[k] = self.order.jobs[start + self.found_path[k]]
        copy_jobs(self.order.jobs + start, self.path, self.size)
        self.order.changed(start, start + self.size)
