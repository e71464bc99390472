# The crossover that the genetic algorithms share. From position 0, it is the one-point crossover.


cdef void keep_segment(
    const int* parent, const int* mate, int n, int start, int stop, int* child, int* position_of
) noexcept nogil:
    # The parent's segment stays in place, and the other jobs follow the mate's order.
    cdef int k, place = 0
    for k in range(n):
        child[k], position_of[parent[k]] = parent[k], k
    for k in range(n):
        if not start <= position_of[mate[k]] < stop:
            if place == start:
                place = stop
            child[place] = mate[k]
            place += 1
