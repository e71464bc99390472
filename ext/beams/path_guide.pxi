# Our own guide for the path beam: a node's makespan, estimated as a soft maximum over all paths.
#
# A path leaves the prefix on machine a, follows one machine c through the unplaced jobs, and meets
# the suffix on machine b, with a <= c <= b. It is expected to take
#   head[a] + trust * unplaced work[c] + tail[b] + a lag for each other machine from a to b.
# The score is the sum of 2^(length / softness) over the paths, which running sums give in O(m).
# In these powers a job is appended by max and product, as it is in times by max and sum. So a
# child costs no exponential: its score is its powers times its parent's weights.
#
# Powers are taken relative to the level's mean node, which keeps them near 1. Each side counts the
# machines in its own direction. algorithms/beams/path_tuning.py explains the constants.
#
# Needs core/arena.pxi (Arena), core/sequence.pxi (BACK, FRONT).
cimport cython
from libc.math cimport exp2, fabs
from lanes cimport Reals, batches_for, radd, reals_of, rexp2, rmax, rmul, rsplat, rsub

cdef enum:
    WORK = 2  # a node has three rows: its edge on each side, and its unplaced work on each machine
    ROWS = 3
    TRAITS = 2

cdef double WIDEST_STEP = 30  # in powers of 2. Over a wider gap, a job cannot delay a machine


cdef struct PathLevel:  # the guide's constants at one level
    float side, softness, trust, focus
    float lag, lag_by_load, outer_lag
    float work_price, crossing_price
    float trait_prices[TRAITS]


cdef inline Py_ssize_t seen_from(int side, Py_ssize_t machine, Py_ssize_t m) noexcept nogil:
    return m - 1 - machine if side else machine


cdef inline Reals power(Reals times, float origin, float scale) noexcept nogil:
    return rexp2(rmul(rsub(times, rsplat(origin)), rsplat(scale)))


@cython.final
cdef class PathGuide:
    cdef Py_ssize_t m
    cdef int side  # the one that grows
    cdef float scale, trust  # a time, multiplied by the scale, is an exponent
    cdef float* mean  # (ROWS, m): the mean node
    cdef float* origins[ROWS]  # (m,): the times whose power is 1
    cdef float* decays[2]  # (m + 1,): what is left of a running sum on entering each machine
    cdef float* sums[2]  # (m,): the mean node's running sums
    cdef float* chances  # (m,): that the longest path follows each machine
    cdef Reals* gaps  # by machine: from its origin to the next one's, on the side that grows
    cdef Reals* regains  # by machine: the power of that gap
    cdef Reals* prices  # by machine, from the side that grows: of a unit of unplaced work
    cdef Reals* savings  # the same, with the part that the paths' lengths already hold
    cdef Reals* powers  # (m,): the growing edge of the 16 nodes last weighed
    cdef Reals* weights  # (m,)

    def __cinit__(self, Arena arena not None, Py_ssize_t m):
        self.m = m
        self.mean, self.chances = new_floats(arena, ROWS * m), new_floats(arena, m)
        for row in range(ROWS):
            self.origins[row] = new_floats(arena, m)
        for side in range(2):
            self.decays[side], self.sums[side] = new_floats(arena, m + 1), new_floats(arena, m)
        cdef int batches = batches_for(m)
        self.gaps, self.regains = new_reals(arena, batches), new_reals(arena, batches)
        self.prices, self.savings = new_reals(arena, batches), new_reals(arena, batches)
        self.powers, self.weights = new_reals(arena, m), new_reals(arena, m)

    cdef void begin_level(self, const PathLevel* level, int unplaced) noexcept nogil:
        # `mean` must be filled.
        cdef Py_ssize_t k, m = self.m
        cdef const float* origins
        self.side, self.scale, self.trust = <int>level.side, 1 / level.softness, level.trust
        self.follow_edge(FRONT, level, unplaced)
        self.follow_edge(BACK, level, unplaced)
        self.follow_work()
        self.set_prices(level)
        origins = self.origins[self.side]
        for k in range(m):
            reals_of(self.gaps)[k] = min(
                origins[min(k + 1, m - 1)] - origins[k], WIDEST_STEP * level.softness
            )
        for k in range(batches_for(m)):
            self.regains[k] = power(self.gaps[k], 0, self.scale)

    cdef void follow_edge(self, int side, const PathLevel* level, int unplaced) noexcept nogil:
        # A machine's origin is the longest way to it from the mean node's edge.
        cdef Py_ssize_t k, m = self.m
        cdef const float* edge = self.mean + side * m
        cdef const float* work = self.mean + WORK * m
        cdef double usual_work = 0, arrival = edge[0], total = 0, origin
        for k in range(m):
            usual_work += work[k] / m
        for k in range(m):
            self.origins[side][k] = origin = max(arrival, edge[k])
            self.decays[side][k] = self.small_power(arrival - origin)
            total = total * self.decays[side][k] + self.small_power(edge[k] - origin)
            self.sums[side][k] = total
            arrival = origin + level.lag + level.outer_lag * (fabs(2 * k + 1 - m) / m - 0.5)
            arrival += level.lag_by_load * (work[seen_from(side, k, m)] - usual_work) / unplaced

    cdef void follow_work(self) noexcept nogil:
        # The origins of the work make the mean node's longest path the one whose power is 1.
        cdef Py_ssize_t k, m = self.m
        cdef const float* work = self.mean + WORK * m
        cdef float* lengths = self.origins[WORK]
        cdef float longest = 0, total = 0
        for k in range(m):
            lengths[k] = self.origins[FRONT][k] + self.origins[BACK][m - 1 - k]
            lengths[k] += self.trust * work[k]
            longest = max(longest, lengths[k])
        for k in range(m):
            self.chances[k] = self.sums[FRONT][k] * self.sums[BACK][m - 1 - k]
            self.chances[k] *= self.small_power(lengths[k] - longest)
            total += self.chances[k]
            self.origins[WORK][k] = work[k] + (longest - lengths[k]) / self.trust
        for k in range(m):
            self.chances[k] /= total

    cdef void set_prices(self, const PathLevel* level) noexcept nogil:
        # Unplaced work costs a little on any machine, and more on those that the path will cross.
        cdef Py_ssize_t k, m = self.m
        cdef float* prices = reals_of(self.prices)
        cdef float crossing
        cdef int side
        for k in range(m):
            prices[seen_from(self.side, k, m)] = (
                level.work_price / m + level.crossing_price * self.chances[k]
            )
        for side in range(2):
            crossing = 0  # the chance that it crosses machine k on its way from this side to c
            for k in range(m - 2, -1, -1):
                crossing += self.chances[seen_from(side, k + 1, m)]
                crossing *= self.sums[side][k] * self.decays[side][k + 1] / self.sums[side][k + 1]
                crossing = max(crossing, 1e-9)
                prices[seen_from(side != self.side, k, m)] += level.crossing_price * crossing
        for k in range(m):
            reals_of(self.savings)[k] = (
                prices[k] + self.trust * self.chances[seen_from(self.side, k, m)]
            )

    cdef inline double small_power(self, double time) noexcept nogil:
        return exp2(max(time * self.scale, -WIDEST_STEP))

    cdef inline void weigh(self, const Reals* nodes) noexcept nogil:
        # Fills `powers` and `weights`: for each machine, the sum over the paths that leave there.
        cdef Py_ssize_t k, far, machine, m = self.m
        cdef int near = self.side, other = 1 - near
        cdef Reals beyond = rsplat(0), weight = beyond, term
        cdef float scale = self.scale
        for far in range(m):
            k, machine = m - 1 - far, seen_from(other, far, m)
            term = power(nodes[other * m + far], self.origins[other][far], scale)
            beyond = radd(rmul(beyond, rsplat(self.decays[other][far])), term)
            term = power(nodes[WORK * m + machine], self.origins[WORK][machine], self.trust * scale)
            weight = radd(rmul(weight, rsplat(self.decays[near][k + 1])), rmul(beyond, term))
            self.weights[k] = rmul(weight, rsplat(reals_of(self.regains)[k]))
            self.powers[k] = power(nodes[near * m + k], self.origins[near][k], scale)

    cdef inline void factors_of(self, const Reals* times, Reals* factors) noexcept nogil:
        # What a job multiplies a power by, from its start on a machine to its arrival at the next.
        cdef Py_ssize_t k
        for k in range(batches_for(self.m)):
            factors[k] = power(rsub(times[k], self.gaps[k]), 0, self.scale)

    cdef inline void score_two(
        self, const float* one, const float* other, Reals* scores
    ) noexcept nogil:
        # Two jobs' factors at a time, since each step has to wait for the one before.
        cdef Py_ssize_t k
        cdef const Reals* powers = self.powers
        cdef const Reals* weights = self.weights
        cdef Reals done = rsplat(0), other_done = done, score = done, other_score = done
        for k in range(self.m):
            done = rmul(rmax(done, powers[k]), rsplat(one[k]))
            other_done = rmul(rmax(other_done, powers[k]), rsplat(other[k]))
            score = radd(score, rmul(done, weights[k]))
            other_score = radd(other_score, rmul(other_done, weights[k]))
        scores[0], scores[1] = score, other_score


cdef float* new_floats(Arena arena, size_t count) except NULL:
    return <float*>arena.take(count, sizeof(float))


cdef Reals* new_reals(Arena arena, size_t count) except NULL:
    return <Reals*>arena.take(count, sizeof(Reals))
