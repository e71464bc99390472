"""The parts that need no vectors: the plain recurrence, the CPU test, and the rebuilt HH."""
cimport cython
from libc.stdint cimport int64_t
from libc.string cimport memset
from orders cimport plain_makespan

include "core/arena.pxi"
include "core/shop.pxi"
include "core/meter.pxi"
include "searches/hybrid.pxi"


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
