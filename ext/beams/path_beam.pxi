# One pass of a bidirectional beam search with the guide of path_guide.pxi. It orders a window of an
# order anew, and keeps the jobs before and after it.
#
# Each lane holds a node, so a group of 16 relatives is scored for one job at a time. Nodes hold
# floats: they only guide, and the order at the end is evaluated exactly.
#
# Needs core/arena.pxi (Arena), core/work_counter.pxi (WorkCounter), core/sequence.pxi (FRONT),
#   core/shop.pxi (Shop), beams/path_guide.pxi (PathGuide, PathLevel, new_floats, new_reals, power,
#   seen_from), beams/exact_selection.pxi (Step, sample_step),
#   beams/histogram_selection.pxi (HistogramSelection).
cimport cython
from libc.math cimport INFINITY
from libc.stdint cimport int64_t
from lanes cimport (
    LANES, Lane, Reals, Vec, batches_for, first_lane, first_lanes, lanes_of, radd, reals_of,
    reals_where, rmax, rmul, rsplat, rsub, set_below, set_of, splat, to_cell, vand, vless, vsub,
)
from orders cimport copy_jobs

cdef float NEAR = 4  # lags. One job seldom raises a bound by more


cdef struct Generation:
    int count
    Reals* rows  # (groups, ROWS, m)
    Vec* unplaced  # (groups, batches): a bit for each job of the window


cdef struct Opening:  # a job, and the nodes of a group that have not placed it
    int job
    unsigned lanes


@cython.final
cdef class PathBeam:
    cdef Shop shop
    cdef PathGuide guide
    cdef HistogramSelection selection
    cdef Py_ssize_t m, stride  # the vectors that one job's times take
    cdef int n, batches, width, depth
    cdef float cutoff
    cdef const PathLevel* levels  # (n,)
    cdef Generation old, new
    cdef Step* steps  # (n, width): how each node was reached
    cdef Reals* times[2]  # (n, stride) for each side
    cdef float* traits  # (n, TRAITS)
    cdef Opening* openings  # (n + 1,)
    cdef Reals* rest  # (m,): the work and the far edge that follow the growing edge
    cdef unsigned near_cutoff  # the nodes of the group in hand whose children may reach it

    # For each job at this level, once some node has asked for it.
    cdef int* priced_at  # the depth, plus 1
    cdef Reals* factors  # (n, stride)
    cdef float* costs  # of leaving it unplaced
    cdef float* discounts  # the factor on a score for placing it
    cdef float usual_cost, usual_saving, usual_costs  # the first of each, taken off all

    cdef int set_up(self, Shop shop, const int* jobs, int start, int stop, int width) except -1:
        cdef Arena arena = shop.arena
        cdef Py_ssize_t m = shop.m, job, k, side
        cdef int n = stop - start
        self.shop, self.m, self.n, self.width = shop, m, n, width
        self.stride, self.batches = batches_for(m), batches_for(n)
        self.guide, self.selection = PathGuide(arena, m), HistogramSelection(arena, width)
        self.old, self.new = self.new_generation(), self.new_generation()
        self.steps = <Step*>arena.take(<size_t>n * width, sizeof(Step))
        self.openings = <Opening*>arena.take(n + 1, sizeof(Opening))
        self.rest = new_reals(arena, m)
        self.priced_at = <int*>arena.take(n, sizeof(int))
        self.factors, self.traits = new_reals(arena, n * self.stride), new_floats(arena, n * TRAITS)
        self.costs, self.discounts = new_floats(arena, n), new_floats(arena, n)
        for side in range(2):
            self.times[side] = new_reals(arena, n * self.stride)
            for job in range(n):
                for k in range(m):
                    self.times_of(side, job)[k] = (
                        shop.times[jobs[start + job] * m + seen_from(side, k, m)]
                    )
        self.plant_root(jobs, start, stop)
        return 0

    cdef Generation new_generation(self) except *:
        cdef size_t groups = batches_for(self.width)
        cdef Vec* unplaced = <Vec*>self.shop.arena.take(groups * self.batches, sizeof(Vec))
        return Generation(0, new_reals(self.shop.arena, groups * ROWS * self.m), unplaced)

    cdef void plant_root(self, const int* jobs, int start, int stop) noexcept nogil:
        cdef Py_ssize_t position, k, m = self.m, n = self.shop.n
        cdef int side, job
        cdef Reals* rows = self.old.rows
        cdef Reals done
        for side in range(2):
            for position in range(n - stop if side else start):
                job, done = jobs[seen_from(side, position, n)], rsplat(0)
                for k in range(m):
                    done = rmax(done, rows[side * m + k])
                    done = radd(done, rsplat(self.shop.times[job * m + seen_from(side, k, m)]))
                    rows[side * m + k] = done
        for job in range(self.n):
            for k in range(m):
                rows[WORK * m + k] = radd(rows[WORK * m + k], rsplat(self.times_of(FRONT, job)[k]))
        for k in range(self.batches):
            self.old.unplaced[k] = splat(to_cell(first_lanes(self.n - k * LANES)))
        self.old.count = 1

    cdef inline float* times_of(self, int side, Py_ssize_t job) noexcept nogil:
        return reals_of(self.times[side] + job * self.stride)

    cdef inline float* rows_of(self, unsigned node) noexcept nogil:
        # Its values stand LANES apart.
        return reals_of(self.old.rows + node // LANES * ROWS * self.m) + node % LANES

    cdef int advance(self, int width, WorkCounter counter) except -1 nogil:
        cdef int group, unplaced = self.n - self.depth
        cdef int step = sample_step(min(self.old.count, width) // 8)
        cdef int64_t work = (unplaced + 40) * (self.m + 4) * 3
        cdef Step* steps = self.steps + <size_t>self.depth * self.width
        counter.spend(work)
        self.find_mean_node()
        self.guide.begin_level(self.levels + self.depth, unplaced)
        self.usual_cost = self.usual_costs = INFINITY
        self.selection.reset(width // step)
        self.expand_all(step, True, work, counter)
        self.selection.trim()
        self.selection.size = width
        self.expand_all(step, False, work, counter)
        self.selection.sort_into(steps, self.old.count)
        self.new.count = self.selection.count
        for group in range(batches_for(self.new.count)):
            self.breed(group, steps + group * LANES, self.new.count - group * LANES)
        self.old, self.new = self.new, self.old
        self.depth += 1
        return 0

    cdef void find_mean_node(self) noexcept nogil:
        cdef Py_ssize_t k, pick, sample = min(self.old.count, <int>LANES)
        cdef const float* node
        cdef float* mean = self.guide.mean
        for k in range(ROWS * self.m):
            mean[k] = 0
        for pick in range(sample):
            node = self.rows_of(pick * self.old.count // sample)
            for k in range(ROWS * self.m):
                mean[k] += node[k * LANES]
        for k in range(ROWS * self.m):
            mean[k] /= sample

    cdef int expand_all(
        self, int step, bint of_sample, int64_t work, WorkCounter counter
    ) except -1 nogil:
        cdef int group
        for group in range(batches_for(self.old.count)):
            if (group % step == 0) == of_sample:
                counter.spend(work)
                self.expand(group)
        return 0

    cdef void expand(self, int group) noexcept nogil:
        cdef const Reals* nodes = self.old.rows + group * ROWS * self.m
        cdef Reals bounds = self.bounds(nodes)
        cdef int k, count = self.find_openings(group, set_below(bounds, self.cutoff))
        cdef Reals costs = rmul(bounds, rsplat(self.levels[self.depth].focus))
        cdef Reals scores[2]
        cdef Opening* pair
        if count == 0:
            return
        for k in range(count):
            pair = self.openings + k
            if self.priced_at[pair.job] <= self.depth:
                self.price(pair.job)
            costs = radd(costs, reals_where(pair.lanes, rsplat(self.costs[pair.job])))
        if self.usual_costs == INFINITY:
            self.usual_costs = reals_of(&costs)[first_lane(self.openings[0].lanes)]
        costs = power(costs, self.usual_costs, self.guide.scale)

        self.guide.weigh(nodes)
        self.near_cutoff = ~set_below(bounds, self.cutoff - NEAR * self.levels[self.depth].lag)
        self.openings[count] = Opening(self.openings[0].job, 0)
        for k in range(0, count, 2):
            pair = self.openings + k
            self.guide.score_two(
                reals_of(self.factors + pair[0].job * self.stride),
                reals_of(self.factors + pair[1].job * self.stride),
                scores,
            )
            self.enter(group, pair[0], rmul(scores[0], costs))
            self.enter(group, pair[1], rmul(scores[1], costs))

    cdef inline Reals bounds(self, const Reals* nodes) noexcept nogil:
        # Also fills `rest`.
        cdef Py_ssize_t k, m = self.m
        cdef int side = self.guide.side
        cdef Reals bounds = rsplat(0), rest
        for k in range(m):
            rest = radd(nodes[WORK * m + seen_from(side, k, m)], nodes[(2 - side) * m - 1 - k])
            self.rest[k] = rest
            bounds = rmax(bounds, radd(nodes[side * m + k], rest))
        return bounds

    cdef Reals child_bounds(self, int group, int job) noexcept nogil:
        cdef Py_ssize_t k, m = self.m
        cdef int side = self.guide.side
        cdef const Reals* edge = self.old.rows + (group * ROWS + side) * m
        cdef const Reals* rest = self.rest
        cdef const float* times = self.times_of(side, job)
        cdef Reals done = rsplat(0), bounds = done
        for k in range(m):
            done = rmax(done, edge[k])
            bounds = rmax(bounds, radd(done, rest[k]))
            done = radd(done, rsplat(times[k]))
        return bounds

    cdef inline int find_openings(self, int group, unsigned alive) noexcept nogil:
        cdef const Vec* unplaced = self.old.unplaced + group * self.batches
        cdef unsigned job, lanes, count = 0
        cdef Vec flag
        alive &= first_lanes(self.old.count - group * LANES)
        for job in range(self.n):
            flag = vand(unplaced[job // LANES], splat(to_cell(1 << job % LANES)))
            lanes = alive & set_of(vless(splat(0), flag))
            self.openings[count] = Opening(job, lanes)
            count += lanes != 0
        return count

    cdef void price(self, int job) noexcept nogil:
        cdef const Reals* times = self.times[self.guide.side] + job * self.stride
        cdef Reals costs = rsplat(0), savings = costs
        cdef float cost = 0, saving
        cdef Py_ssize_t k
        for k in range(TRAITS):
            cost += self.levels[self.depth].trait_prices[k] * self.traits[job * TRAITS + k]
        for k in range(self.stride):
            costs = radd(costs, rmul(times[k], self.guide.prices[k]))
            savings = radd(savings, rmul(times[k], self.guide.savings[k]))
        saving = cost
        for k in range(LANES):
            cost, saving = cost + reals_of(&costs)[k], saving + reals_of(&savings)[k]
        if self.usual_cost == INFINITY:
            self.usual_cost, self.usual_saving = cost, saving
        savings = power(rsplat(self.usual_saving), saving, self.guide.scale)
        self.costs[job], self.discounts[job] = cost - self.usual_cost, reals_of(&savings)[0]
        self.guide.factors_of(times, self.factors + job * self.stride)
        self.priced_at[job] = self.depth + 1

    cdef inline void enter(self, int group, Opening opening, Reals scores) noexcept nogil:
        cdef int lane
        scores = rmul(scores, rsplat(self.discounts[opening.job]))
        cdef unsigned lanes = opening.lanes
        if self.selection.bar.value < INFINITY:  # until then, even an overflowed score enters
            lanes &= set_below(scores, self.selection.bar.value)
        if lanes & self.near_cutoff:
            lanes &= set_below(self.child_bounds(group, opening.job), self.cutoff)
        while lanes:
            lane = first_lane(lanes)
            lanes &= lanes - 1
            self.selection.add(reals_of(&scores)[lane], group * LANES + lane, opening.job)

    cdef void breed(self, int group, const Step* steps, int count) noexcept nogil:
        # Makes a group of the new generation. Spare lanes repeat its last node.
        cdef Py_ssize_t k, lane, m = self.m, batches = self.batches
        cdef int side = self.guide.side
        cdef Reals* rows = self.new.rows + group * ROWS * m
        cdef Vec* unplaced = self.new.unplaced + group * batches
        cdef Reals* times = self.guide.powers  # free until the next level
        cdef const float* source
        cdef Vec* flags
        cdef unsigned parent, job
        for lane in range(LANES):
            k = min(lane, count - 1)
            parent, job = steps[k].parent, steps[k].move
            source = self.rows_of(parent)
            for k in range(ROWS * m):
                reals_of(rows + k)[lane] = source[k * LANES]
            source = self.times_of(side, job)
            for k in range(m):
                reals_of(times + k)[lane] = source[k]
            flags = self.old.unplaced + parent // LANES * batches
            for k in range(batches):
                lanes_of(unplaced + k)[lane] = lanes_of(flags + k)[parent % LANES]
            lanes_of(unplaced + job // LANES)[lane] ^= 1 << job % LANES

        cdef Reals done = rsplat(0)
        cdef Reals* work
        for k in range(m):
            rows[side * m + k] = done = radd(rmax(done, rows[side * m + k]), times[k])
            work = rows + WORK * m + seen_from(side, k, m)
            work[0] = rsub(work[0], times[k])

    cdef void write_best_leaf(self, const int* window, int* target) noexcept nogil:
        cdef int node, best = 0, depth, front = 0, back
        cdef float shortest = INFINITY
        cdef Reals makespans
        for node in range(self.old.count):
            if node % LANES == 0:
                makespans = self.bounds(self.old.rows + node // LANES * ROWS * self.m)
            if reals_of(&makespans)[node % LANES] < shortest:
                best, shortest = node, reals_of(&makespans)[node % LANES]
        # Walking back to the root meets the jobs from where the sides have met, outwards.
        cdef Step step
        for depth in range(self.n):
            front += self.levels[depth].side == FRONT
        back = front
        for depth in range(self.n - 1, -1, -1):
            step = self.steps[<size_t>depth * self.width + best]
            best = step.parent
            if self.levels[depth].side == FRONT:
                front -= 1
                target[front] = window[step.move]
            else:
                target[back] = window[step.move]
                back += 1


def path_beam(
    times, monitor, order, int start, int stop, *, int64_t cutoff, int width, width_at,
    bytes levels, bytes traits,
):
    """One pass over order[start:stop]. It gives no order if all bounds reach `cutoff`."""
    cdef Shop shop = Shop(times)
    cdef int* jobs = shop.read_order(order)
    cdef int* result = shop.new_order()
    cdef int k, level_width
    if not (0 <= start < stop <= shop.n and 0 < width < 2**29):
        raise ValueError("the window must hold a job, and the width be from 1 to 2^29 - 1")
    if len(levels) != (stop - start) * sizeof(PathLevel) or len(traits) != shop.n * TRAITS * 4:
        raise ValueError("the levels or the traits do not fit")
    cdef WorkCounter counter = WorkCounter(monitor, shop)
    cdef PathBeam beam = PathBeam()
    beam.set_up(shop, jobs, start, stop, width)
    beam.cutoff, beam.levels = cutoff, <const PathLevel*><char*>levels
    for k in range(beam.n * TRAITS):
        beam.traits[k] = (<float*><char*>traits)[jobs[start + k // TRAITS] * TRAITS + k % TRAITS]
    try:
        while beam.depth < beam.n and beam.old.count:
            level_width = max(1, min(width, width_at(beam.depth, beam.old.count)))
            with nogil:
                beam.advance(level_width, counter)
        if beam.old.count:
            copy_jobs(result, jobs, shop.n)
            beam.write_best_leaf(jobs + start, result + start)
            counter.offer(result, shop.makespan(result, shop.n))
    finally:
        counter.settle()
