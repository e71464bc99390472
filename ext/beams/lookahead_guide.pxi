# Our own guide, `lookahead`. docs/algorithms.md explains it, and LookaheadTuning in
# algorithms/auto/tuning.py its constants.
#
# The sides grow in turn. Each edge is first pushed back until it rises by at least `lag` from one
# machine to the next, which shows the idle time that later jobs cannot avoid. Then
#   guide = weighted idle time + focus * bound - credit for the placed jobs.
#
# Needs core/sequence.pxi (BACK, FRONT, require_sum), core/shop.pxi (Shop), beams/beam.pxi (Beam),
#   core/bitsets.pxi (LaneSet).
cimport cython
from libc.math cimport pow, sqrt
from libc.stdint cimport int64_t
from lanes cimport (
    Cell, Reals, Vec, batches_for, from_cell, radd, reals_of, rmul, rsplat, set_of, splat, to_cell,
    to_reals, vadd, vless, vmax, vsub,
)

cdef struct Tuning:
    double lag, lag_growth, lag_fade
    double focus, last_focus
    double credit, credit_growth
    double spread, spread_base
    double carry, early_weight, weight_fade


@cython.final
cdef class LookaheadBeam(Beam):
    cdef Tuning tuning
    cdef float* credits  # by job
    cdef Reals* column_credits
    cdef float* weights[2]  # (m,): of each machine's idle time
    cdef double* pressure  # (m,): 1 for the machine that sets the bound, less for the others
    cdef Cell lag
    cdef float focus, credit

    cdef void begin_level(self) noexcept nogil:
        cdef int column, left = self.shop.n - self.depth
        cdef double placed = <double>self.depth / self.shop.n
        # The lag grows as the choice of jobs narrows, and fades when too few are left to need it.
        cdef double lag = self.tuning.lag * (1 + self.tuning.lag_growth * placed)
        lag *= min(1.0, (left - 1) / self.tuning.lag_fade)
        self.lag = to_cell(min(<int64_t>max(0.0, lag), self.shop.longest_job // self.shop.m))
        self.focus = self.tuning.focus * pow(self.tuning.last_focus / self.tuning.focus, placed)
        self.credit = self.tuning.credit + self.tuning.credit_growth * placed
        self.measure_pressure(self.tuning.spread * (sqrt(left) + self.tuning.spread_base))
        self.weigh(FRONT)
        self.weigh(BACK)
        for column in range(self.columns):
            reals_of(self.column_credits)[column] = self.credits[self.tree.job_in[column]]

    cdef void measure_pressure(self, double spread) noexcept nogil:
        # From the first few nodes. A machine can still come to matter if its slack is within the
        # spread, which grows with the root of the jobs left.
        cdef Py_ssize_t index, machine, m = self.shop.m, sample = min(self.layer.count, 8)
        cdef const Cell* node
        cdef double highest = 0, total
        for machine in range(m):
            total = 0
            for index in range(sample):
                node = self.layer.nodes + index * 4 * m
                total += from_cell(
                    self.tree.loads[FRONT][machine] + node[machine] - node[m + machine]
                    + node[3 * m - 1 - machine] - node[4 * m - 1 - machine]
                )
            self.pressure[machine] = total / sample
            highest = max(highest, self.pressure[machine])
        for machine in range(m):
            total = 1 + (highest - self.pressure[machine]) / spread
            self.pressure[machine] = 1 / (total * total)

    cdef void weigh(self, int side) noexcept nogil:
        # Idle time passes on to later machines, and costs most on the early ones.
        cdef Py_ssize_t machine, m = self.shop.m
        cdef float* weights = self.weights[side]
        cdef double pressure = 0, total = 1e-30
        for machine in range(m - 1, 0, -1):
            pressure *= self.tuning.carry
            pressure += self.pressure[m - 1 - machine if side else machine]
            weights[machine] = pressure * (m - machine) / (
                machine + self.tuning.early_weight + self.tuning.weight_fade * self.depth
            )
            total += weights[machine]
        for machine in range(m):
            weights[machine] /= total

    cdef void expand(self, Py_ssize_t index) noexcept nogil:
        cdef Py_ssize_t machine, m = self.shop.m
        cdef int batch, side = self.depth % 2
        cdef const Cell* node = self.layer.nodes + index * 4 * m
        cdef const Cell* far = node + (1 - side) * 2 * m
        cdef const Cell* loads = self.tree.loads[1 - side]
        cdef const float* weights = self.weights[1 - side]
        cdef const LaneSet* unplaced = self.layer.unplaced + index * self.stride
        cdef Cell* beyond = self.tree.beyond[side]
        cdef Cell ahead = 0, lag = self.lag
        cdef float score = -self.credit * self.layer.notes[2 * index + 1 - side]
        for machine in range(m):
            ahead = max(ahead, far[machine])
            beyond[m - 1 - machine] = loads[machine] + ahead - far[m + machine]
            score += weights[machine] * from_cell(ahead - far[m + machine])
            ahead += lag
        for batch in range(batches_for(self.columns)):
            if unplaced[batch]:
                self.rank(index, side, batch, unplaced[batch], score)

    cdef inline void rank(
        self, Py_ssize_t index, int side, int batch, unsigned unplaced, float score
    ) noexcept nogil:
        cdef Py_ssize_t machine, m = self.shop.m, step = -1 if side else 1
        cdef const Cell* near = self.layer.nodes + (2 * index + side) * 2 * m
        cdef const Cell* beyond = self.tree.beyond[side]
        cdef const float* weights = self.weights[side]
        cdef const Vec* job = self.tree.columns + batch * m + (m - 1 if side else 0)
        cdef Vec done = splat(0), ahead = done, bound = done, idle, lag = splat(self.lag)
        cdef float earned = self.layer.notes[2 * index + side]
        cdef Reals credits = radd(self.column_credits[batch], rsplat(earned))
        cdef Reals guides = radd(rsplat(score), rmul(credits, rsplat(-self.credit)))
        for machine in range(m):
            done = vadd(vmax(done, splat(near[machine])), job[0])
            ahead = vmax(ahead, done)
            idle = vsub(vsub(ahead, job[0]), splat(near[m + machine]))
            bound = vmax(bound, vadd(idle, splat(beyond[machine])))
            guides = radd(guides, rmul(to_reals(idle), rsplat(weights[machine])))
            ahead = vadd(ahead, lag)
            job += step
        guides = radd(guides, rmul(to_reals(bound), rsplat(self.focus)))
        unplaced &= set_of(vless(bound, splat(to_cell(self.cutoff))))
        self.enlist(index, side, batch, unplaced, guides, credits)


def lookahead_beam(times, monitor, *, int64_t cutoff, int width, width_at, Tuning tuning, credits):
    """One pass. `cutoff` applies to the estimate, which is no true bound, so it proves nothing."""
    cdef Shop shop = Shop(times)
    # A child adds one job to its parent's bound, and each side's lags add at most one more.
    require_sum(cutoff, shop.longest_job, 3)
    cdef LookaheadBeam beam = LookaheadBeam(shop, cutoff, width)
    beam.tuning, beam.batch_work = tuning, 4
    beam.credits = <float*>shop.arena.take(shop.n, sizeof(float))
    beam.column_credits = <Reals*>shop.arena.take(batches_for(shop.n), sizeof(Reals))
    beam.pressure = <double*>shop.arena.take(shop.m, sizeof(double))
    for side in range(2):
        beam.weights[side] = <float*>shop.arena.take(shop.m, sizeof(float))
    for job in range(shop.n):
        beam.credits[job] = credits[job]
    beam.run(monitor, width_at)
