# Nearly the best few of a stream of children, by a histogram of their scores.
#
# Children whose scores share a bin count as equal. In return it has no branch that is hard to
# predict, which makes it several times as fast as the exact ExactSelection.
#
# Needs core/arena.pxi (Arena), beams/exact_selection.pxi (Step).
cimport cython
from libc.float cimport FLT_MAX
from libc.math cimport INFINITY
from libc.stdint cimport uint32_t, uint64_t
from libc.string cimport memset

cdef enum:
    LEAST_BINS = 256


cdef union Score:  # positive floats are ordered as their bits are
    float value
    uint32_t bits


cdef struct Child:
    Score score
    int parent
    int job


@cython.final
cdef class HistogramSelection:
    cdef Child* children
    cdef int* counts
    cdef int size, count
    cdef Score bar  # a child must be below it to enter

    def __cinit__(self, Arena arena not None, size_t largest):
        self.children = <Child*>arena.take(2 * largest, sizeof(Child))
        self.counts = <int*>arena.take(largest + LEAST_BINS, sizeof(int))

    cdef inline void reset(self, int size) noexcept nogil:
        self.size, self.count, self.bar.value = size, 0, INFINITY

    cdef inline void add(self, float score, int parent, int job) noexcept nogil:
        cdef Child* child = self.children + self.count
        child.score.value = score if score < FLT_MAX else FLT_MAX  # it may not be a number
        child.parent, child.job = parent, job
        self.count += 1
        if self.count == 2 * self.size:
            self.trim()

    cdef void trim(self) noexcept nogil:
        # Keeps `size` children, and lowers the bar to the worst of them.
        cdef Child* children = self.children
        cdef int* counts = self.counts
        cdef int k, count = self.count, bins = self.size // 2 + LEAST_BINS
        cdef uint32_t low = ~0u, high = 0
        if count <= self.size:
            return
        for k in range(count):
            low, high = min(low, children[k].score.bits), max(high, children[k].score.bits)
        cdef uint64_t scale = (<uint64_t>bins << 32) // (high - low + 1)
        memset(counts, 0, bins * sizeof(int))
        for k in range(count):
            counts[(children[k].score.bits - low) * scale >> 32] += 1

        cdef int last = 0, room = self.size, kept = 0, place
        cdef bint stays
        while counts[last] < room:
            room -= counts[last]
            last += 1
        high = 0
        for k in range(count):
            place = (children[k].score.bits - low) * scale >> 32
            stays = (place < last) | ((place == last) & (room > 0))
            room -= place == last
            high = max(high, children[k].score.bits * stays)
            children[kept] = children[k]
            kept += stays
        self.count, self.bar.bits = kept, high

    cdef void sort_into(self, Step* steps, int parents) noexcept nogil:
        # By parent, so that neighbours are close relatives.
        cdef int k, start = 0
        cdef Child child
        self.trim()
        memset(self.counts, 0, parents * sizeof(int))
        for k in range(self.count):
            self.counts[self.children[k].parent] += 1
        for k in range(parents):
            start, self.counts[k] = start + self.counts[k], start
        for k in range(self.count):
            child = self.children[k]
            steps[self.counts[child.parent]] = Step(child.parent, child.job)
            self.counts[child.parent] += 1
