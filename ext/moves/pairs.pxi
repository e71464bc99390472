# The pair move (Benavides and Ritt 2018): take out two adjacent jobs, and put each back at its
# best position. Sixteen pairs are tried at once.
#
# Once the first job is back, the lanes hold different orders. They are woven into one list of
# rows, each a job and the set of lanes that have it there. The other lanes see zero times.
#
# Needs core/arena.pxi (Arena), core/work_counter.pxi (WorkCounter), core/sequence.pxi (BACK, FRONT,
#   Sequence).
cimport cython
from libc.stdint cimport int64_t
from libc.string cimport memmove
from lanes cimport (
    Cell, LANES, LANE_MAX, Lane, Vec, first_lane, first_lanes, gather, lanes_of, mask_of, set_of,
    splat, to_cell, vadd, vand, vless, vmax, vmin,
)
from orders cimport Rng, random_below, random_bits, shuffle

cdef struct Row:
    int job
    unsigned lanes


@cython.final
cdef class Pairs:
    cdef Sequence order
    cdef WorkCounter counter
    cdef Rng* rng
    cdef int* critical  # (n,): the first positions of the pairs worth trying
    cdef Row* rows  # (n + 2 LANES,)
    cdef int n_rows
    cdef Vec* tails  # (rows + 1, m)
    cdef Vec* head  # (m,)
    cdef Vec* moved  # (m,)
    cdef Vec* costs  # (rows + 1,): the makespan with the lane's job before that row

    def __cinit__(self, Sequence order not None, WorkCounter counter not None):
        cdef Arena arena = order.shop.arena
        cdef Py_ssize_t most_rows = order.shop.n + 2 * LANES
        self.order, self.counter = order, counter
        self.critical = order.shop.new_order()
        self.rows = <Row*>arena.take(most_rows, sizeof(Row))
        self.tails = <Vec*>arena.take(most_rows * order.m, sizeof(Vec))
        self.head = <Vec*>arena.take(order.m, sizeof(Vec))
        self.moved = <Vec*>arena.take(order.m, sizeof(Vec))
        self.costs = <Vec*>arena.take(most_rows, sizeof(Vec))

    cdef int find_critical(self) noexcept nogil:
        # Lists, in random order, the pairs with a job at which a critical path changes machine.
        cdef int k, entry, count = 0, n = self.order.length, machine = self.order.m - 1
        cdef bint turns, next_turns = False
        self.order.edge(FRONT, n)
        for k in range(n - 1, -1, -1):
            entry = self.order.entry_machine(k, machine)
            turns = entry < machine
            if k < n - 1 and (turns or next_turns):
                self.critical[count] = k
                count += 1
            machine, next_turns = entry, turns
        shuffle(self.rng, self.critical, count)
        return count

    cdef int64_t improve(self, Lane limit) except -1 nogil:
        # Makes the best of 16 critical pair moves if it ends below the limit. Returns its makespan.
        cdef int jobs[2][LANES]
        cdef int k, lane, flip, best = 0, count = min(<int>LANES, self.find_critical())
        cdef const int* starts = self.critical
        cdef Vec costs
        if count == 0:
            return limit
        self.n_rows = self.order.length
        for k in range(self.n_rows):
            self.rows[k] = Row(self.order.jobs[k], ~0u)
        for lane in range(count):
            flip = random_bits(self.rng) & 1
            for k in range(2):
                jobs[k ^ flip][lane] = self.order.jobs[starts[lane] + k]
                self.rows[starts[lane] + k].lanes ^= 1u << lane
        for k in range(2):
            self.counter.spend((self.n_rows + LANES) * (self.order.m + 2) * 2)
            costs = self.price(jobs[k], count)
            self.weave(jobs[k], count, costs)
        for lane in range(count):
            if lanes_of(&costs)[lane] < lanes_of(&costs)[best]:
                best = lane
        if lanes_of(&costs)[best] < limit:
            self.adopt(best)
        return lanes_of(&costs)[best]

    cdef Vec price(self, const int* jobs, int count) noexcept nogil:
        # Fills `costs` for one job in each lane, and returns each lane's lowest.
        cdef Py_ssize_t k, machine, m = self.order.m
        cdef Vec present, done, placed, cost, lowest = splat(to_cell(LANE_MAX))
        cdef Vec* head = self.head
        cdef Vec* moved = self.moved
        cdef Vec* tail = self.tails
        cdef const Cell* job
        for k in range(count):
            gather(moved, k, self.order.times[FRONT] + jobs[k] * m, m)
        for k in range(self.n_rows - 1, -1, -1):
            present, done = mask_of(self.rows[k].lanes), splat(0)
            job = self.order.times[BACK] + self.rows[k].job * m
            for machine in range(m):
                done = vadd(vmax(done, tail[machine]), vand(present, splat(job[machine])))
                tail[m + machine] = done
            tail += m

        for machine in range(m):
            head[machine] = splat(0)
        present, job = splat(0), self.order.times[FRONT]
        for k in range(self.n_rows + 1):
            if k:
                present = mask_of(self.rows[k - 1].lanes)
                job = self.order.times[FRONT] + self.rows[k - 1].job * m
            done = placed = cost = splat(0)
            for machine in range(m):
                done = vadd(vmax(done, head[machine]), vand(present, splat(job[machine])))
                head[machine] = done
                placed = vadd(vmax(placed, done), moved[machine])
                cost = vmax(cost, vadd(placed, tail[m - 1 - machine]))
            self.costs[k], lowest = cost, vmin(lowest, cost)
            tail -= m
        return lowest

    cdef void weave(self, const int* jobs, int count, Vec lowest) noexcept nogil:
        # Adds a row for each lane's job, in the first of its best gaps after a random one.
        cdef int gaps[LANES]
        cdef int lane, earlier, gap = random_below(self.rng, self.n_rows + 1)
        cdef unsigned ready, waiting = first_lanes(count)
        while waiting:
            ready = waiting & ~set_of(vless(lowest, self.costs[gap]))
            waiting ^= ready
            while ready:
                gaps[first_lane(ready)] = gap
                ready &= ready - 1
            gap = gap + 1 if gap < self.n_rows else 0
        for lane in range(count):
            gap = gaps[lane]
            for earlier in range(lane):
                gap += gaps[earlier] < gaps[lane]
            memmove(self.rows + gap + 1, self.rows + gap, (self.n_rows - gap) * sizeof(Row))
            self.rows[gap] = Row(jobs[lane], 1u << lane)
            self.n_rows += 1

    cdef void adopt(self, int lane) noexcept nogil:
        cdef int k, position = 0
        for k in range(self.n_rows):
            if self.rows[k].lanes >> lane & 1:
                if self.order.jobs[position] != self.rows[k].job:
                    self.order.jobs[position] = self.rows[k].job
                    self.order.changed(position, position + 1)
                position += 1
