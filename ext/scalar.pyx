"""The parts that need no vectors: evaluation, the CPU test, annealing, breeding and tours."""
from libc.stdint cimport int64_t

include "core/arena.pxi"
include "core/shop.pxi"
include "core/given_orders.pxi"
include "core/evaluator.pxi"
include "core/work_counter.pxi"
include "core/sequence.pxi"
include "moves/crossover.pxi"
include "searches/annealing.pxi"
include "searches/genetic.pxi"
include "searches/hybrid.pxi"
include "exact/tours.pxi"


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


def schedule(
    const int64_t[:, ::1] times not None,
    const int64_t[:, ::1] setups not None,
    const int64_t[::1] release not None,
    str flow,
    int64_t[:, ::1] starts not None,
):
    """Fill `starts`. All rows are by position. This shares no code with the vector kernels."""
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
