# The jobs that can come next at one end of a partial order.
#
# A "row" has a value for each machine, in as many vectors as that takes. A node has a row `used`:
# each machine's work, plus its idle time at both ends. No order below the node is shorter than any
# of those. So a job can come next only if `used`, with the idle time that the job adds, stays
# below the cutoff.
#
# Few jobs pass that test. So all are first tested in columns, in groups of three vectors: three
# chains keep the processor busy. Only those that pass get a lane in a batch of candidates, where
# their start on each machine is kept.
#
# Needs core/sequence.pxi (FRONT), core/shop.pxi (Shop).
cimport cython
from libc.stdint cimport uint64_t
from lanes cimport (
    LANES, Lane, Vec, across, batches_for, count_lanes, first_bit, first_lanes, lanes_of, set_of,
    splat, splat_lane, vadd, vless, vmax, vsub,
)

cdef enum:
    GROUP = 3 * LANES


cdef struct End:
    Vec* edge  # a row: when this end leaves each machine, counted from its own side
    Vec* jobs  # (batches,): the candidates, as are the next three
    Vec* starts  # (batches, 16 width)
    Vec* bounds  # (batches,)
    unsigned* alive  # (batches,)
    int batches


@cython.final
cdef class CandidatePricer:
    cdef Py_ssize_t m, width  # of a row, in vectors
    cdef int groups
    cdef Vec* rows  # (n, width): each job's times
    cdef Vec* columns  # (groups, m, 3)
    cdef int* job_in  # by column
    cdef int* column_of  # by job
    cdef uint64_t* unplaced  # (groups,): a bit for each column
    cdef Vec* beyond  # a row, scratch: the least time from a start to the far end
    cdef Vec* times  # (m,), scratch: of a batch of candidates

    def __cinit__(self, Shop shop not None):
        cdef Py_ssize_t job, machine, m = shop.m
        self.m, self.groups = m, groups_for(shop.n)
        self.width = max(2, batches_for(m))  # so that the first two vectors need no loop
        self.rows = <Vec*>shop.arena.take(shop.n * self.width, sizeof(Vec))
        self.columns = <Vec*>shop.arena.take(self.groups * m * 3, sizeof(Vec))
        self.beyond = <Vec*>shop.arena.take(self.width, sizeof(Vec))
        self.times = <Vec*>shop.arena.take(m, sizeof(Vec))
        self.unplaced = <uint64_t*>shop.arena.take(self.groups, sizeof(uint64_t))
        self.job_in, self.column_of = shop.new_order(), shop.new_order()
        for job in range(shop.n):
            for machine in range(m):
                lanes_of(self.rows + job * self.width)[machine] = shop.times[job * m + machine]
            self.put(job, job)
            self.flip(job)

    cdef End new_end(self, Shop shop) except *:
        cdef size_t batches = batches_for(shop.n), starts = batches * LANES * self.width
        cdef Vec* room = <Vec*>shop.arena.take(self.width + 2 * batches + starts, sizeof(Vec))
        cdef unsigned* alive = <unsigned*>shop.arena.take(batches, sizeof(unsigned))
        cdef Vec* jobs = room + self.width
        return End(room, jobs, jobs + 2 * batches, jobs + batches, alive, 0)

    cdef void put(self, int job, unsigned column) noexcept nogil:
        cdef Vec* group = self.columns + column // GROUP * self.m * 3
        cdef const Lane* times = lanes_of(self.rows + job * self.width)
        cdef Py_ssize_t machine
        for machine in range(self.m):
            lanes_of(group + machine * 3)[column % GROUP] = times[machine]
        self.job_in[column], self.column_of[job] = job, column

    cdef inline void move(self, int job, int column) noexcept nogil:
        # An unplaced job, to the column of another.
        self.put(self.job_in[column], self.column_of[job])
        self.put(job, column)

    cdef inline void flip(self, int job) noexcept nogil:
        # From placed to unplaced, or back.
        cdef unsigned column = self.column_of[job]
        self.unplaced[column // GROUP] ^= <uint64_t>1 << column % GROUP

    cdef inline void extend(
        self, const End* end, const Vec* used, unsigned candidate, Vec* edge, Vec* now_used
    ) noexcept nogil:
        # The edge and `used` of the child that takes this candidate.
        cdef Py_ssize_t k, width = self.width
        cdef const Vec* starts = end.starts + candidate // LANES * LANES * width
        cdef const Vec* times = self.rows + lanes_of(end.jobs)[candidate] * width
        cdef Vec start
        for k in range(width):
            start = across(starts + k * LANES, candidate % LANES)
            edge[k], now_used[k] = vadd(start, times[k]), vadd(used[k], vsub(start, end.edge[k]))

    cdef inline const Lane* beyond_of(self, const End* end, const Vec* used) noexcept nogil:
        cdef Py_ssize_t k
        self.beyond[0], self.beyond[1] = vsub(used[0], end.edge[0]), vsub(used[1], end.edge[1])
        for k in range(2, self.width):
            self.beyond[k] = vsub(used[k], end.edge[k])
        return lanes_of(self.beyond)

    cdef inline int price(
        self, End* end, int side, const Vec* used, Vec cutoff, int groups
    ) noexcept nogil:
        # Fills an end that has a new edge. Returns the number of its candidates.
        cdef int group, count = 0
        cdef uint64_t alive
        self.beyond_of(end, used)
        for group in range(groups):
            alive = self.test_group(group, side, lanes_of(end.edge), cutoff) & self.unplaced[group]
            while alive:
                lanes_of(end.jobs)[count] = self.job_in[group * GROUP + first_bit(alive)]
                alive &= alive - 1
                count += 1
        end.batches = batches_for(count)
        for group in range(end.batches):
            self.price_batch(end, side, group, min(<int>LANES, count - group * LANES))
        return count

    cdef inline uint64_t test_group(
        self, int group, int side, const Lane* edge, Vec cutoff
    ) noexcept nogil:
        cdef Py_ssize_t m = self.m, step = 1 if side == FRONT else -1, k = 0 if step > 0 else m - 1
        cdef const Vec* times = self.columns + group * m * 3
        cdef const Lane* beyond = lanes_of(self.beyond)
        cdef Vec free, rest, a = splat(0), b = a, c = a, bound_a = a, bound_b = a, bound_c = a
        for _ in range(m):
            free, rest = splat_lane(edge[k]), splat_lane(beyond[k])
            a, b, c = vmax(a, free), vmax(b, free), vmax(c, free)
            bound_a = vmax(bound_a, vadd(a, rest))
            bound_b = vmax(bound_b, vadd(b, rest))
            bound_c = vmax(bound_c, vadd(c, rest))
            a, b, c = vadd(a, times[3 * k]), vadd(b, times[3 * k + 1]), vadd(c, times[3 * k + 2])
            k += step
        return (
            set_of(vless(bound_a, cutoff)) | set_of(vless(bound_b, cutoff)) << LANES
            | <uint64_t>set_of(vless(bound_c, cutoff)) << 2 * LANES
        )

    cdef inline void price_batch(self, End* end, int side, int batch, int count) noexcept nogil:
        cdef Py_ssize_t m = self.m, step = 1 if side == FRONT else -1, k
        cdef Vec* starts = end.starts + batch * LANES * self.width
        cdef Vec* times = self.times
        cdef const Lane* edge = lanes_of(end.edge)
        cdef const Lane* beyond = lanes_of(self.beyond)
        cdef const Lane* row
        cdef Vec head = splat(0), bound = head
        cdef int lane
        for lane in range(count):
            row = lanes_of(self.rows + lanes_of(end.jobs + batch)[lane] * self.width)
            for k in range(m):
                lanes_of(times + k)[lane] = row[k]
        k = 0 if step > 0 else m - 1
        for _ in range(m):
            starts[k] = head = vmax(head, splat_lane(edge[k]))
            bound = vmax(bound, vadd(head, splat_lane(beyond[k])))
            head = vadd(head, times[k])
            k += step
        end.bounds[batch], end.alive[batch] = bound, first_lanes(count)

    cdef inline int inherit(
        self, End* end, const End* parent, const Vec* used, Vec cutoff, int placed
    ) noexcept nogil:
        # For an end that has not changed. Its starts are the parent's, and only the parent's
        # candidates can still be alive.
        end.edge, end.jobs = parent.edge, parent.jobs
        end.starts, end.batches = parent.starts, parent.batches
        cdef const Lane* beyond = self.beyond_of(end, used)
        cdef const Vec* starts
        cdef Vec bound, job = splat_lane(placed)
        cdef Py_ssize_t k
        cdef int batch, count = 0
        for batch in range(end.batches):
            starts, bound = end.starts + batch * LANES * self.width, splat(0)
            for k in range(self.m):
                bound = vmax(bound, vadd(starts[k], splat_lane(beyond[k])))
            end.bounds[batch] = bound
            end.alive[batch] = parent.alive[batch] & set_of(vless(bound, cutoff)) & (
                set_of(vless(job, end.jobs[batch])) | set_of(vless(end.jobs[batch], job))
            )
            count += count_lanes(end.alive[batch])
        return count


cdef inline int groups_for(int columns) noexcept nogil:
    return (columns + GROUP - 1) // GROUP
