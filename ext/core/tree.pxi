# The search tree of Libralesso, Focke, Secardin and Jost (2022), for the beam and the exact search.
#
# A node has a prefix, a suffix and unplaced jobs. It is 4 m cells: for each side, in that side's
# direction, its edge and then the work placed there. Their difference is the side's idle time.
# No order below a node is shorter than any machine's total work plus its idle time on both sides.
#
# Needs core/sequence.pxi (BACK, FRONT, append_job, times_from), core/shop.pxi (Shop),
#   core/bitsets.pxi (LaneSet).
cimport cython
from libc.string cimport memcpy
from lanes cimport (
    Cell, LANES, Lane, Reals, Vec, batches_for, count_lanes, gather, mask_of, radd, reals_of,
    rsplat, set_of, splat, to_cell, to_reals, vadd, vand, vless, vmax, vsub,
)


@cython.final
cdef class Tree:
    """Prices a node's children. Each job has a column, and 16 columns make a batch of lanes."""

    cdef Py_ssize_t m
    cdef Cell* times[2]
    cdef Cell* loads[2]  # (m,): each machine's total work
    cdef Vec* columns  # (batches, m)
    cdef int* job_in  # by column
    cdef int* column_of  # by job
    cdef Cell* beyond[2]  # (m,): the least time from a child's start on a machine to the far end
    cdef Vec* bounds[2]  # (batches,): of the children on each side
    cdef LaneSet* alive[2]  # (batches,): the children whose bound is below the cutoff

    def __cinit__(self, Shop shop not None):
        cdef Py_ssize_t side, job, machine, m = shop.m, batches = batches_for(shop.n)
        self.m = m
        self.job_in, self.column_of = shop.new_order(), shop.new_order()
        self.columns = <Vec*>shop.arena.take(batches * m, sizeof(Vec))
        for side in range(2):
            self.times[side] = times_from(shop, side)
            self.loads[side] = <Cell*>shop.arena.take(m, sizeof(Cell))
            self.beyond[side] = <Cell*>shop.arena.take(m, sizeof(Cell))
            self.bounds[side] = <Vec*>shop.arena.take(batches, sizeof(Vec))
            self.alive[side] = <LaneSet*>shop.arena.take(batches, sizeof(LaneSet))
            for job in range(shop.n):
                for machine in range(m):
                    self.loads[side][machine] += self.times[side][job * m + machine]
        for job in range(shop.n):
            self.put(job, job)

    cdef inline void put(self, int job, unsigned column) noexcept nogil:
        cdef Vec* batch = self.columns + column // LANES * self.m
        gather(batch, column % LANES, self.times[FRONT] + job * self.m, self.m)
        self.job_in[column], self.column_of[job] = job, column

    cdef inline void make_child(
        self, const Cell* parent, int side, int job, Cell* child
    ) noexcept nogil:
        cdef Py_ssize_t machine, m = self.m, near = side * 2 * m, far = 2 * m - near
        cdef const Cell* times = self.times[side] + job * m
        append_job(parent + near, times, child + near, m)
        for machine in range(m):
            child[near + m + machine] = parent[near + m + machine] + times[machine]
        memcpy(child + far, parent + far, 2 * m * sizeof(Cell))

    cdef int branch(
        self, const Cell* node, const LaneSet* unplaced, int batches, Lane cutoff
    ) noexcept nogil:
        # Fills `bounds` and `alive`. Returns the side with fewer children alive or, failing that,
        # with the higher bounds.
        cdef Py_ssize_t side, machine, batch, m = self.m
        cdef const Cell* near
        cdef const Cell* far
        cdef Cell* beyond
        for side in range(2):
            near, far, beyond = node + side * 2 * m, node + (1 - side) * 2 * m, self.beyond[side]
            for machine in range(m):
                beyond[machine] = (
                    self.loads[side][machine] - near[m + machine]
                    + far[m - 1 - machine] - far[2 * m - 1 - machine]
                )

        cdef int surplus = 0
        cdef Vec limit = splat(to_cell(cutoff))
        for batch in range(batches):
            if unplaced[batch]:
                self.bound_batch(node, batch)
            for side in range(2):
                self.alive[side][batch] = (
                    set_of(vless(self.bounds[side][batch], limit)) & unplaced[batch]
                )
            surplus += count_lanes(self.alive[FRONT][batch]) - count_lanes(self.alive[BACK][batch])
        if surplus:
            return BACK if surplus > 0 else FRONT
        if self.slack(BACK, batches, limit) < self.slack(FRONT, batches, limit):
            return BACK
        return FRONT

    cdef inline void bound_batch(self, const Cell* node, Py_ssize_t batch) noexcept nogil:
        cdef Py_ssize_t machine, m = self.m
        cdef const Vec* jobs = self.columns + batch * m
        cdef const Cell* after = self.beyond[FRONT]
        cdef const Cell* before = self.beyond[BACK]
        cdef Vec head = splat(0), tail = head, front_bound = head, back_bound = head
        for machine in range(m):
            head = vmax(head, splat(node[machine]))
            tail = vmax(tail, splat(node[2 * m + machine]))
            front_bound = vmax(front_bound, vadd(head, splat(after[machine])))
            back_bound = vmax(back_bound, vadd(tail, splat(before[machine])))
            head = vadd(head, jobs[machine])
            tail = vadd(tail, jobs[m - 1 - machine])
        self.bounds[FRONT][batch], self.bounds[BACK][batch] = front_bound, back_bound

    cdef inline float slack(self, int side, int batches, Vec limit) noexcept nogil:
        cdef Reals sums = rsplat(0)
        cdef Vec room
        cdef float total = 0
        cdef int batch, lane
        for batch in range(batches):
            room = vand(mask_of(self.alive[side][batch]), vsub(limit, self.bounds[side][batch]))
            sums = radd(sums, to_reals(room))
        for lane in range(LANES):
            total += reals_of(&sums)[lane]
        return total
