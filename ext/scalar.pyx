"""The parts that need no vectors: evaluation, the CPU test, annealing, breeding and tours."""
cimport cython
from libc.stdint cimport int64_t
from libc.string cimport memset
from orders cimport plain_makespan

include "core/arena.pxi"
include "core/shop.pxi"
include "core/meter.pxi"
include "core/sequence.pxi"
include "moves/crossover.pxi"
include "searches/annealing.pxi"
include "searches/genetic.pxi"
include "searches/hybrid.pxi"
include "tree/tours.pxi"


cdef extern from *:
    """
    #if defined(__x86_64__)
    #define cpu_has_avx2() (__builtin_cpu_init(), __builtin_cpu_supports("avx2"))
    #else
    #define cpu_has_avx2() 0
    #endif
    """
    bint cpu_has_avx2()


def has_avx2():
    return cpu_has_avx2()


@cython.final
cdef class Evaluator:
    """Makespans in 64 bits, sharing no code with the vector kernels that they check."""

    cdef Shop shop

    def __cinit__(self, times):
        self.shop = Shop(times)

    def makespans(self, const int64_t[:, ::1] orders not None, int64_t[::1] out not None):
        """Fill `out` with the makespan of each row. A row may leave jobs out."""
        cdef Shop shop = self.shop
        if orders.shape[0] != out.shape[0] or orders.shape[1] > shop.n:
            raise ValueError("the orders do not fit the instance or the output")
        cdef Arena scratch = Arena()
        cdef int* jobs = <int*>scratch.take(shop.n, sizeof(int))
        cdef char* seen = <char*>scratch.take(shop.n, 1)
        cdef int64_t* free_at = <int64_t*>scratch.take(shop.m, sizeof(int64_t))
        cdef Py_ssize_t row, k
        with nogil:
            for row in range(orders.shape[0]):
                memset(seen, 0, shop.n)
                for k in range(orders.shape[1]):
                    jobs[k] = shop.claim(orders[row, k], seen)
                out[row] = plain_makespan(shop.times, shop.m, jobs, orders.shape[1], free_at)


def schedule(
    const int64_t[:, ::1] times not None,
    const int64_t[:, ::1] setups not None,
    const int64_t[::1] release not None,
    str flow,
    int64_t[:, ::1] starts not None,
):
    """Fill `starts`. All rows are by position. This too shares no code with the vector kernels."""
    cdef Py_ssize_t position, k, n = times.shape[0], m = times.shape[1]
    if not (n == setups.shape[0] == starts.shape[0] == release.shape[0]) or not (
        m == setups.shape[1] == starts.shape[1]
    ):
        raise ValueError("the arrays differ in shape")
    cdef Arena scratch = Arena()
    cdef int64_t* left = <int64_t*>scratch.take(m, sizeof(int64_t))
    cdef int64_t arrival
    cdef bint is_blocking = flow == "blocking", never_waits = flow == "no-wait"
    for position in range(n):
        arrival = release[position]
        for k in range(m):
            starts[position, k] = max(arrival, left[k] + setups[position, k])
            arrival = starts[position, k] + times[position, k]
        for k in range(m - 1, -1, -1):
            if never_waits and k < m - 1:
                starts[position, k] = starts[position, k + 1] - times[position, k]
            left[k] = starts[position, k] + times[position, k]
            if is_blocking and k < m - 1:
                left[k] = starts[position, k + 1]
