# One pass of the bidirectional beam search, on the tree of tree.pxi.
#
# Needs core/work_counter.pxi (WorkCounter), core/sequence.pxi (FRONT), core/shop.pxi (Shop),
#   core/bitsets.pxi (LaneSet, fill_columns, has_column, move_column, set_column),
#   beams/exact_selection.pxi (Candidate, ExactSelection, Step), core/tree.pxi (Tree).
from libc.stdint cimport int64_t
from libc.string cimport memcpy, memset
from lanes cimport (
    Cell, LANES, LANE_MAX, Lane, Reals, batches_for, first_lane, from_cell, reals_of, set_below,
    to_cell,
)
from orders cimport move_job

cdef struct Layer:
    int count
    Cell* nodes  # (width, 4 m)
    float* notes  # (width, 2): what the guide remembers of each side
    LaneSet* unplaced  # (width, batches), by column


cdef class Beam:
    """A subclass is a guide: it ranks a node's children, and offers the best to the selection."""

    cdef Shop shop
    cdef Tree tree
    cdef ExactSelection selection
    cdef Layer layer, next_layer
    cdef Step* steps  # (n, width): how each node was reached
    cdef LaneSet* needed  # the columns that some node has not placed
    cdef int width, columns, stride, depth
    cdef Lane cutoff
    cdef int batch_work  # per machine

    def __cinit__(self, Shop shop not None, int64_t cutoff, int width, *_):
        if not 0 < width < 2**29:
            raise ValueError("the width must be from 1 to 2^29 - 1")
        self.shop, self.tree, self.width = shop, Tree(shop), width
        self.cutoff = max(0, cutoff)
        self.columns, self.stride = shop.n, batches_for(shop.n)
        self.layer, self.next_layer = self.new_layer(), self.new_layer()
        self.steps = <Step*>shop.arena.take(<size_t>shop.n * width, sizeof(Step))
        self.needed = <LaneSet*>shop.arena.take(self.stride, sizeof(LaneSet))
        self.selection = ExactSelection()
        self.selection.items = <Candidate*>shop.arena.take(2 * width, sizeof(Candidate))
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

    cdef void begin_level(self) noexcept nogil:
        pass

    cdef void expand(self, Py_ssize_t index) noexcept nogil:
        pass

    cdef int run(self, monitor, width_at) except -1:
        # `width_at` gives each level's width. Returns whether no child was dropped for width.
        cdef WorkCounter counter = WorkCounter(monitor, self.shop)
        cdef int* jobs = self.shop.new_order()
        cdef int width
        try:
            while self.depth < self.shop.n and self.layer.count:
                width = max(1, min(self.width, width_at(self.depth, self.layer.count)))
                with nogil:
                    self.advance(width, counter)
            if self.layer.count:
                counter.offer(jobs, self.best_leaf(jobs))
        finally:
            counter.settle()
        return not self.selection.dropped

    cdef int advance(self, int width, WorkCounter counter) except -1 nogil:
        cdef int node
        cdef int64_t work = (self.batch_work * batches_for(self.columns) + 8) * (self.shop.m + 4)
        self.selection.reset(width)
        self.begin_level()
        for node in range(self.layer.count):
            counter.spend(work)
            self.expand(node)
        self.selection.trim()
        self.build_layer()
        self.drop_columns()
        self.depth += 1
        return 0

    cdef inline void enlist(
        self, int parent, int side, int batch, unsigned alive, Reals guides, Reals notes
    ) noexcept nogil:
        cdef unsigned listed = alive & set_below(guides, self.selection.bar)
        cdef int lane, move
        while listed:
            lane = first_lane(listed)
            listed &= listed - 1
            move = 2 * self.tree.job_in[batch * LANES + lane] + side
            self.selection.add(
                Candidate(reals_of(&guides)[lane], reals_of(&notes)[lane], parent, move)
            )

    cdef void build_layer(self) noexcept nogil:
        cdef Py_ssize_t index, batch, size = 4 * self.shop.m, stride = self.stride
        cdef int side, batches = batches_for(self.columns)
        cdef unsigned column
        cdef Candidate child
        cdef LaneSet* unplaced
        cdef Layer old = self.layer, new = self.next_layer
        memset(self.needed, 0, stride * sizeof(LaneSet))
        new.count = self.selection.count
        for index in range(new.count):
            child = self.selection.items[index]
            side, column = child.move & 1, self.tree.column_of[child.move >> 1]
            self.steps[<size_t>self.depth * self.width + index] = Step(child.parent, child.move)
            self.tree.make_child(
                old.nodes + child.parent * size, side, child.move >> 1, new.nodes + index * size
            )
            new.notes[2 * index + side] = child.note
            new.notes[2 * index + 1 - side] = old.notes[2 * child.parent + 1 - side]
            unplaced = new.unplaced + index * stride
            memcpy(unplaced, old.unplaced + child.parent * stride, batches * sizeof(LaneSet))
            set_column(unplaced, column, False)
            for batch in range(batches):
                self.needed[batch] |= unplaced[batch]
        self.layer, self.next_layer = new, old

    cdef void drop_columns(self) noexcept nogil:
        # Nodes share most of their past. A job that all have placed gives its column to the last.
        cdef int column
        for column in range(self.columns - 1, -1, -1):
            if not has_column(self.needed, column):
                self.columns -= 1
                self.tree.put(self.tree.job_in[self.columns], column)
                move_column(
                    self.layer.unplaced, self.layer.count, self.stride, self.columns, column
                )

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
        cdef int depth
        cdef Step step
        for depth in range(self.shop.n - 1, -1, -1):
            step = self.steps[<size_t>depth * self.width + best]
            best, jobs[self.shop.n - 1 - depth] = step.parent, step.move >> 1
            if step.move & 1 == FRONT:
                move_job(jobs, self.shop.n - 1 - depth, 0)
        return from_cell(shortest)
