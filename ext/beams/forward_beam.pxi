# A beam search under rules, which orders the jobs of a window from the front.
#
# It only applies a guide, whose numbers come for each level from beams/forward_guide.py:
#   guide = cost weight * the cost so far + the weighted idle times + focus * the busiest machine
#           + what the jobs not yet placed are expected to cost.
# Idle times are taken after pushing each machine back to `lag` behind the one before.
#
# Needs core/arena.pxi (Arena), core/shop_model.pxi (ShopModel, fill_vectors, read_lanes),
#   core/ruled_order.pxi (RuledOrder), core/work_counter.pxi (WorkCounter),
#   core/recurrence.pxi (Column), core/bitsets.pxi (LaneSet, fill_columns, has_column, move_column,
#   set_column), core/job_vectors.pxi (JobVectors), beams/exact_selection.pxi (Candidate,
#   ExactSelection, Step, sample_step).
cimport cython
from libc.stdint cimport int64_t, uint64_t
from libc.string cimport memcpy, memset
from lanes cimport (
    LANES, Lane, Reals, Vec, batches_for, first_lane, radd, reals_of, reals_where, rmul, rsplat,
    set_below, splat, to_cell, to_reals, vadd, vexcess, vmax, vsub,
)
from orders cimport Rng, random_bits

cdef struct Partial:
    int64_t cost
    uint64_t key  # a hash of its set of jobs
    int last


cdef struct Rank:
    int count
    Partial* nodes
    Lane* times  # (width, 2 m): the front, and the work done on each machine
    LaneSet* unplaced  # (width, batches), by column


@cython.final
cdef class ForwardBeam:
    cdef ShopModel model
    cdef JobVectors columns
    cdef ExactSelection selection
    cdef Rank rank, next_rank
    cdef Step* steps  # (levels, width): how each node was reached
    cdef LaneSet* needed  # the columns that some node has not placed
    cdef int* twins  # a hash table of candidates
    cdef int width, stride, depth

    # The guide at this level.
    cdef const float* weights  # (m,)
    cdef Reals* expected  # by column
    cdef float cost_weight, focus
    cdef Lane lag
    cdef double origin  # taken off every guide, so that floats keep their precision

    cdef Vec* front  # (m,), scratch, as are the next three
    cdef Vec* work
    cdef Vec* after
    cdef Vec* load_vectors

    cdef int set_up(
        self, RuledOrder order, int start, int stop, int width, WorkCounter counter
    ) except -1:
        cdef ShopModel model = order.model
        cdef Arena arena = model.shop.arena
        cdef Py_ssize_t machine, m = model.m
        cdef int count = stop - start
        self.model, self.width, self.stride = model, width, batches_for(count)
        self.rank, self.next_rank = self.new_rank(), self.new_rank()
        self.rank.count, self.rank.nodes[0].last = 1, order.jobs[start - 1]
        for machine in range(m):
            self.rank.times[machine] = order.heads[machine * order.stride + start]
        fill_columns(self.rank.unplaced, count)
        self.columns = JobVectors()
        self.columns.fill(model, order.jobs + start, count, order.jobs[start - 1], counter)
        self.selection = ExactSelection()
        self.selection.items = <Candidate*>arena.take(2 * width, sizeof(Candidate))
        self.steps = <Step*>arena.take(<size_t>count * width, sizeof(Step))
        self.needed = <LaneSet*>arena.take(self.stride, sizeof(LaneSet))
        self.twins = <int*>arena.take(4 * width, sizeof(int))
        self.expected = <Reals*>arena.take(self.stride, sizeof(Reals))
        self.front, self.work = model.new_vectors(m), model.new_vectors(m)
        self.after, self.load_vectors = model.new_vectors(m), model.new_vectors(m)
        return 0

    cdef Rank new_rank(self) except *:
        cdef size_t width = self.width
        return Rank(
            0,
            <Partial*>self.model.shop.arena.take(width, sizeof(Partial)),
            self.model.new_lanes(width * 2 * self.model.m),
            <LaneSet*>self.model.shop.arena.take(width * self.stride, sizeof(LaneSet)),
        )

    cdef int advance(self, int width, const float* expected, WorkCounter counter) except -1 nogil:
        cdef int index, batches = batches_for(self.columns.count)
        cdef int step = sample_step(min(self.rank.count, width))
        for index in range(self.columns.count):
            reals_of(self.expected)[index] = expected[self.columns.job_in[index]]
        self.selection.reset(width // step)
        self.expand_all(step, True, counter)
        self.selection.trim()
        self.selection.size = width
        self.expand_all(step, False, counter)
        self.selection.trim()
        self.drop_twins()
        self.build_rank(batches)
        self.drop_columns()
        self.depth += 1
        return 0

    cdef int expand_all(self, int step, bint of_sample, WorkCounter counter) except -1 nogil:
        cdef int index, batches = batches_for(self.columns.count)
        for index in range(self.rank.count):
            if (index % step == 0) == of_sample:
                counter.spend((5 * batches + 10) * (self.model.m + 6))
                self.expand(index, batches)
        return 0

    cdef inline void expand(self, Py_ssize_t index, int batches) noexcept nogil:
        cdef Py_ssize_t m = self.model.m
        cdef const LaneSet* unplaced = self.rank.unplaced + index * self.stride
        cdef Reals sums = rsplat(0), guides
        cdef int batch, lane
        cdef unsigned listed
        for batch in range(batches):
            sums = radd(sums, reals_where(unplaced[batch], self.expected[batch]))
        cdef double base = self.cost_weight * <double>self.rank.nodes[index].cost
        for lane in range(LANES):
            base += reals_of(&sums)[lane]
        if index == 0:
            self.origin = base
        fill_vectors(self.front, Column(self.rank.times + index * 2 * m, 1), m)
        fill_vectors(self.work, Column(self.rank.times + (index * 2 + 1) * m, 1), m)
        for batch in range(batches):
            if not unplaced[batch]:
                continue
            guides = self.guides(self.rank.nodes[index].last, batch, base - self.origin)
            listed = unplaced[batch] & set_below(guides, self.selection.bar)
            while listed:
                lane = first_lane(listed)
                listed &= listed - 1
                self.selection.add(
                    Candidate(reals_of(&guides)[lane], 0, index, batch * LANES + lane)
                )

    cdef inline Reals guides(self, int before, int batch, float base) noexcept nogil:
        cdef Py_ssize_t machine, m = self.model.m
        cdef const Vec* times = self.columns.times + batch * m
        cdef Vec end = self.columns.append(self.front, before, batch, self.after)
        cdef Vec idle, ahead = splat(0), busiest = ahead, lag = splat(to_cell(self.lag))
        cdef Reals costs = rmul(
            to_reals(vexcess(end, self.columns.due[batch])), self.columns.weights[batch]
        )
        cdef Reals guides = radd(rsplat(base), rmul(self.expected[batch], rsplat(-1)))
        guides = radd(guides, rmul(costs, rsplat(self.cost_weight)))
        for machine in range(m):
            ahead = vmax(ahead, self.after[machine])
            idle = vsub(vsub(ahead, times[machine]), self.work[machine])
            busiest = vmax(busiest, vadd(idle, self.load_vectors[machine]))
            guides = radd(guides, rmul(to_reals(idle), rsplat(self.weights[machine])))
            ahead = vadd(ahead, lag)
        return radd(guides, rmul(to_reals(busiest), rsplat(self.focus)))

    cdef inline uint64_t key_of(self, Candidate child) noexcept nogil:
        cdef Rng mixer = Rng(self.columns.job_in[child.move])
        return self.rank.nodes[child.parent].key ^ random_bits(&mixer)

    cdef inline uint64_t twin_key(self, Candidate child) noexcept nogil:
        return self.key_of(child) + child.move

    cdef void drop_twins(self) noexcept nogil:
        # Of children with the same jobs and the same last one, keeps the best.
        cdef Candidate* items = self.selection.items
        cdef int index, slot, kept = 0, slots = 1
        cdef uint64_t key
        while slots < 2 * self.selection.count:
            slots *= 2
        memset(self.twins, 255, slots * sizeof(int))
        for index in range(self.selection.count):
            key = self.twin_key(items[index])
            slot = key & (slots - 1)
            while self.twins[slot] >= 0 and self.twin_key(items[self.twins[slot]]) != key:
                slot = (slot + 1) & (slots - 1)
            if self.twins[slot] < 0:
                self.twins[slot], items[kept] = kept, items[index]
                kept += 1
            elif items[index].guide < items[self.twins[slot]].guide:
                items[self.twins[slot]] = items[index]
        self.selection.count = kept

    cdef void build_rank(self, int batches) noexcept nogil:
        cdef Py_ssize_t index, batch, m = self.model.m
        cdef Rank old = self.rank, new = self.next_rank
        cdef Candidate child
        cdef Partial parent
        cdef Lane* before
        cdef Lane* after
        cdef LaneSet* unplaced
        cdef int job
        cdef Lane end
        memset(self.needed, 0, self.stride * sizeof(LaneSet))
        new.count = self.selection.count
        for index in range(new.count):
            child = self.selection.items[index]
            parent, job = old.nodes[child.parent], self.columns.job_in[child.move]
            before, after = old.times + child.parent * 2 * m, new.times + index * 2 * m
            end = self.model.append(Column(before, 1), parent.last, job, Column(after, 1))
            add_work(after + m, before + m, self.model.times + job * m, m)
            new.nodes[index] = Partial(
                parent.cost + self.model.cost(job, end), self.key_of(child), job
            )
            self.steps[<size_t>self.depth * self.width + index] = Step(child.parent, job)
            unplaced = new.unplaced + index * self.stride
            memcpy(unplaced, old.unplaced + child.parent * self.stride, batches * sizeof(LaneSet))
            set_column(unplaced, child.move, False)
            for batch in range(batches):
                self.needed[batch] |= unplaced[batch]
        self.rank, self.next_rank = new, old

    cdef void drop_columns(self) noexcept nogil:
        # A job that all nodes have placed gives its column to the last.
        cdef int column
        for column in range(self.columns.count - 1, -1, -1):
            if not has_column(self.needed, column):
                self.columns.count -= 1
                self.columns.put(self.columns.job_in[self.columns.count], column)
                move_column(
                    self.rank.unplaced, self.rank.count, self.stride, self.columns.count, column
                )

    cdef void read_leaf(self, Py_ssize_t index, int* jobs) noexcept nogil:
        cdef int depth
        cdef Step step
        for depth in range(self.depth - 1, -1, -1):
            step = self.steps[<size_t>depth * self.width + index]
            index, jobs[depth] = step.parent, step.move


cdef inline void add_work(
    Lane* out, const Lane* work, const Lane* job, Py_ssize_t m
) noexcept nogil:
    cdef Py_ssize_t machine
    for machine in range(m):
        out[machine] = work[machine] + job[machine]


def forward_beam(
    rules, monitor, order, int start, int stop, *, int width, width_at, guide, bint reverse
):
    """One pass over the jobs of order[start:stop]. The monitor gets the best whole order.

    With `reverse` it gets that order backwards, as is right if the rules are a shop's mirror image.
    """
    cdef ShopModel model = ShopModel(rules)
    cdef WorkCounter counter = WorkCounter(monitor, model.shop)
    cdef int* jobs = model.shop.read_order(order)
    cdef int* offered = model.shop.new_order()
    if not (0 < width < 2**28 and 0 <= start < stop <= model.n):
        raise ValueError("the width or the window is out of range")
    cdef RuledOrder around = RuledOrder(model)
    around.assign(jobs, model.n)
    around.value()
    cdef ForwardBeam beam = ForwardBeam()
    cdef bytes weights, expected
    cdef const float* by_job
    cdef int k, leaf, level_width
    try:
        beam.set_up(around, start, stop, width, counter)
        read_lanes(model.scratch, guide.loads, model.m)
        for k in range(model.m):
            model.scratch[k] += around.tails[k * around.stride + stop]
        fill_vectors(beam.load_vectors, Column(model.scratch, 1), model.m)
        for depth in range(stop - start):
            weights, expected, beam.cost_weight, beam.focus, lag = guide.level(depth)
            if len(weights) != model.m * sizeof(float) or len(expected) != model.n * sizeof(float):
                raise ValueError("the guide does not fit the shop")
            beam.weights, by_job = <float*><char*>weights, <float*><char*>expected
            beam.lag = min(<int64_t>lag, model.shop.longest_job // model.m)
            level_width = max(1, min(width, width_at(depth, beam.rank.count)))
            with nogil:
                beam.advance(level_width, by_job, counter)
        for leaf in range(beam.rank.count):
            beam.read_leaf(leaf, jobs + start)
            for k in range(model.n):
                offered[k] = jobs[model.n - 1 - k if reverse else k]
            counter.offer(offered, model.value(jobs, model.n))
            counter.spend(2 * model.n * model.m)
    finally:
        counter.settle()
