"""The parts that need no vectors: evaluation, the CPU test, annealing, breeding and tours."""

include "core/arena.pxi"
include "core/shop.pxi"
include "core/given_orders.pxi"
include "core/evaluator.pxi"
include "core/timetable.pxi"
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
