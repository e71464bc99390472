# The best few of a stream of candidates, in linear time.
cimport cython
from libc.math cimport INFINITY

cdef struct Candidate:
    float guide  # lower is better
    float note  # what the guide remembers of the side that it extends
    int parent
    int move  # which child of it


cdef struct Step:  # how a beam reached a node
    int parent
    int move


cdef inline int sample_step(int parents) noexcept nogil:
    # A beam first expands one parent in so many, and keeps that share of its width. The bar is
    # then about right for all others, and few children enter only to be dropped again.
    return min(1 + parents // 64, 16)


@cython.final
cdef class ExactSelection:
    """Collects up to twice its size, then drops the worse half and raises the bar for entry."""

    cdef Candidate* items
    cdef int size, count
    cdef float bar
    cdef bint dropped

    cdef inline void reset(self, int size) noexcept nogil:
        self.size, self.count, self.bar = size, 0, INFINITY

    cdef inline void add(self, Candidate candidate) noexcept nogil:
        self.items[self.count] = candidate
        self.count += 1
        if self.count == 2 * self.size:
            self.trim()

    cdef void trim(self) noexcept nogil:
        # Hoare's selection.
        if self.count <= self.size:
            return
        cdef Candidate* items = self.items
        cdef int low = 0, high = self.count - 1, last = self.size - 1, up, down
        cdef float pivot
        while low < high:
            pivot, up, down = items[last].guide, low, high
            while up <= down:
                while items[up].guide < pivot:
                    up += 1
                while pivot < items[down].guide:
                    down -= 1
                if up <= down:
                    items[up], items[down] = items[down], items[up]
                    up, down = up + 1, down - 1
            if down < last:
                low = up
            if last < up:
                high = down
        self.count, self.bar, self.dropped = self.size, items[last].guide, True
