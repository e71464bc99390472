# Building an order by inserting one job after another at its best position.
#
# Needs core/work_counter.pxi (WorkCounter), core/sequence.pxi (Sequence, require_room),
#   core/shop.pxi (Shop), moves/insertion.pxi (Insertions).
from libc.stdint cimport int64_t


def insert_each(times, monitor, jobs):
    """Insert the jobs in turn, each at its first best position. If stopped, append the rest."""
    cdef Shop shop = Shop(times)
    require_room(shop, shop.longest_order, 0)
    cdef WorkCounter counter = WorkCounter(monitor, shop)
    cdef Sequence order = Sequence(shop)
    cdef Insertions insertions = Insertions(order, counter)
    cdef int64_t cost
    cdef int k
    order.assign(shop.read_order(jobs), shop.n)
    order.length = 0  # the jobs still to come wait behind the end
    try:
        with nogil:
            for k in range(shop.n):
                cost = insertions.price_new(order.jobs[k])
                order.move(k, insertions.first_below(0, cost + 1))
    finally:
        counter.close(order.jobs, shop.makespan(order.jobs, shop.n))
