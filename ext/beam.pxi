# One pass of the bidirectional beam search, on the tree of tree.pxi.

cdef struct Step:
    int parent
    int move


cdef struct Layer:
    int count
    Cell* nodes  # (width, 4 m)
    float* idle  # (width, 2): each side's sum of idle time over elapsed time
    LaneSet* unplaced  # (width, batches), by column


@cython.final
cdef class Beam:
    cdef Shop shop
    cdef Tree tree
    cdef Meter meter
    cdef Shortlist shortlist
    cdef Layer layer, next_layer
    cdef Step* steps  # (n, width): how each node was reached
    cdef LaneSet* needed  # the columns that some node has not placed
    cdef int width, columns, stride, depth
    cdef int guide
    cdef Lane cutoff
    cdef public double x0, x1, x2, x3

    def __cinit__(self, Shop shop not None, Meter meter not None, int width):
        self.shop, self.meter, self.tree, self.width = shop, meter, Tree(shop), width
        self.columns, self.stride = shop.n, batches_for(shop.n)
        self.layer, self.next_layer = self.new_layer(), self.new_layer()
        self.steps = <Step*>shop.arena.take(<size_t>shop.n * width, sizeof(Step))
        self.needed = <LaneSet*>shop.arena.take(self.stride, sizeof(LaneSet))
        self.shortlist = Shortlist()
        self.shortlist.items = <Candidate*>shop.arena.take(2 * width, sizeof(Candidate))
        self.layer.count = 1
        fill_columns(self.layer.unplaced, shop.n)

    cdef Layer new_layer(self) except *:
        cdef size_t width = self.width
        return Layer(
            0,
            <Cell*>self.shop.arena.take(width * 4 * self.shop.m, sizeof(Cell)),
            <float*>self.shop.arena.take(width * 2, sizeof(float)),
            <LaneSet*>self.shop.arena.take(width * self.stride, sizeof(LaneSet)),
        )

    cdef int advance(self, int width) except -1 nogil:
        cdef int node
        self.shortlist.reset(width)
        for node in range(self.layer.count):
            self.meter.spend((6 + 6 * batches_for(self.columns)) * (self.shop.m + 4))
            self.expand(node)
        self.shortlist.trim()
        self.build_layer()
        self.drop_columns()
        self.depth += 1
        return 0

    cdef void expand(self, Py_ssize_t index) noexcept nogil:
        cdef Py_ssize_t m = self.shop.m
        cdef const Cell* node = self.layer.nodes + index * 4 * m
        cdef int batch, lane, batches = batches_for(self.columns)
        cdef int side = self.tree.branch(
            node, self.layer.unplaced + index * self.stride, batches, self.cutoff
        )
        if self.depth < self.x1:
            side = self.depth % 2
        cdef Reals idle, guides, far_idle = rsplat(self.layer.idle[2 * index + 1 - side])
        cdef unsigned alive, listed
        for batch in range(batches):
            alive = self.tree.alive[side][batch]
            if not alive:
                continue
            idle = self.idle_ratios(node + side * 2 * m, side, batch)
            guides = self.guides(self.tree.bounds[side][batch], radd(idle, far_idle))
            listed = alive & set_below(guides, self.shortlist.bar)
            while listed:
                lane = first_lane(listed)
                listed &= listed - 1
                self.shortlist.add(Candidate(
                    reals_of(&guides)[lane], reals_of(&idle)[lane], index,
                    2 * self.tree.job_in[batch * LANES + lane] + side,
                ))

    cdef inline Reals idle_ratios(self, const Cell* edge, int side, int batch) noexcept nogil:
        cdef Py_ssize_t machine, m = self.shop.m, step = -1 if side else 1
        cdef const Vec* jobs = self.tree.columns + batch * m + (m - 1 if side else 0)
        cdef Vec done = splat(0), idle, one = splat(to_cell(1))
        cdef Reals total = rsplat(0)
        for machine in range(m):
            done = vmax(done, splat(edge[machine]))
            idle = vsub(done, splat(edge[m + machine]))
            done = vadd(done, jobs[machine * step])
            total = radd(total, rdiv(to_reals(idle), to_reals(vmax(done, one))))
        return total

    cdef inline Reals guides(self, Vec bounds, Reals idle) noexcept nogil:
        cdef Reals bound = to_reals(bounds), gap
        cdef float placed = <float>(self.depth + 1) / self.shop.n
        if self.guide == 1:
            gap = rdiv(to_reals(vsub(splat(to_cell(self.cutoff)), bounds)), rsplat(self.cutoff))
            return radd(rdiv(bound, gap), rmul(gap, rmul(idle, rsplat(self.x2))))
        return rmul(bound, radd(rsplat(placed), rmul(rsplat((1 - placed) * self.x2), idle)))

    cdef void build_layer(self) noexcept nogil:
        cdef Py_ssize_t index, batch, size = 4 * self.shop.m, stride = self.stride
        cdef int side, batches = batches_for(self.columns)
        cdef unsigned column
        cdef Candidate child
        cdef LaneSet* unplaced
        cdef Layer old = self.layer, new = self.next_layer
        memset(self.needed, 0, stride * sizeof(LaneSet))
        new.count = self.shortlist.count
        for index in range(new.count):
            child = self.shortlist.items[index]
            side, column = child.move & 1, self.tree.column_of[child.move >> 1]
            self.steps[<size_t>self.depth * self.width + index] = Step(child.parent, child.move)
            self.tree.make_child(
                old.nodes + child.parent * size, side, child.move >> 1, new.nodes + index * size
            )
            new.idle[2 * index + side] = child.idle
            new.idle[2 * index + 1 - side] = old.idle[2 * child.parent + 1 - side]
            unplaced = new.unplaced + index * stride
            memcpy(unplaced, old.unplaced + child.parent * stride, batches * sizeof(LaneSet))
            set_column(unplaced, column, False)
            for batch in range(batches):
                self.needed[batch] |= unplaced[batch]
        self.layer, self.next_layer = new, old

    cdef void drop_columns(self) noexcept nogil:
        # Nodes share most of their past. A job that all have placed gives its column to the last.
        cdef Py_ssize_t index
        cdef int column
        cdef LaneSet* unplaced
        for column in range(self.columns - 1, -1, -1):
            if has_column(self.needed, column):
                continue
            self.columns -= 1
            self.tree.put(self.tree.job_in[self.columns], column)
            for index in range(self.layer.count):
                unplaced = self.layer.unplaced + index * self.stride
                set_column(unplaced, column, has_column(unplaced, self.columns))
                set_column(unplaced, self.columns, False)

    cdef int64_t best_leaf(self, int* jobs) noexcept nogil:
        cdef Py_ssize_t index, machine, m = self.shop.m, best = 0
        cdef const Cell* node
        cdef Cell longest, shortest = to_cell(LANE_MAX)
        for index in range(self.layer.count):
            node, longest = self.layer.nodes + index * 4 * m, 0
            for machine in range(m):
                longest = max(longest, node[machine] + node[3 * m - 1 - machine])
            if longest < shortest:
                shortest, best = longest, index
        # Walking back to the root meets the jobs from the middle of the order outwards.
        cdef int depth, in_front = 0
        cdef Step step
        for depth in range(self.shop.n - 1, -1, -1):
            step = self.steps[<size_t>depth * self.width + best]
            best, jobs[self.shop.n - 1 - depth] = step.parent, step.move >> 1
            if step.move & 1 == FRONT:
                move_job(jobs, self.shop.n - 1 - depth, 0)
        return from_cell(shortest)


cdef inline bint has_column(const LaneSet* sets, unsigned column) noexcept nogil:
    return sets[column // LANES] >> column % LANES & 1


cdef inline void set_column(LaneSet* sets, unsigned column, bint value) noexcept nogil:
    sets[column // LANES] ^= (has_column(sets, column) != value) << column % LANES


def beam_pass(times, watch, int64_t cutoff, int width, int guide, pace, x=(0,0,1,0)):
    """Look for an order below `cutoff`, and say whether the search was exhaustive."""
    cdef Shop shop = Shop(times)
    require_room(shop, cutoff, 1)
    if not 0 < width < 2**29:
        raise ValueError("the width must be from 1 to 2^29 - 1")
    cdef Meter meter = Meter(watch, shop)
    cdef Beam beam = Beam(shop, meter, width)
    cdef int* jobs = shop.new_order()
    cdef int allowed
    beam.cutoff, beam.guide = max(0, min(cutoff, shop.longest_order + 1)), guide
    beam.x0, beam.x1, beam.x2, beam.x3 = x
    beam.layer.idle[0] = beam.layer.idle[1] = beam.x0 * shop.m
    try:
        while beam.depth < shop.n and beam.layer.count:
            allowed = max(1, min(width, pace(beam.depth, beam.layer.count)))
            with nogil:
                beam.advance(allowed)
        if beam.layer.count:
            meter.offer(jobs, beam.best_leaf(jobs))
    finally:
        meter.settle()
    return not beam.shortlist.dropped
