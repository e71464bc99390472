# When each operation starts. This shares no code with the vector kernels.
#
# Needs core/arena.pxi (Arena).
from libc.stdint cimport int64_t


def schedule(times, setups, release, str flow, starts):
    """Fill `starts`. All rows are by position."""
    cdef Py_ssize_t position, k, n = times.shape[0], m = times.shape[1]
    cdef Arena arena = Arena()
    cdef const int64_t* time = <int64_t*>arena.borrow(times, "int64", (n, m))
    cdef const int64_t* setup = <int64_t*>arena.borrow(setups, "int64", (n, m))
    cdef const int64_t* released = <int64_t*>arena.borrow(release, "int64", (n,))
    cdef int64_t* start = <int64_t*>arena.borrow(starts, "int64", (n, m))
    cdef int64_t* left = <int64_t*>arena.take(m, sizeof(int64_t))
    cdef int64_t arrival
    cdef bint is_blocking = flow == "blocking", never_waits = flow == "no-wait"
    for position in range(n):
        arrival = released[position]
        for k in range(m):
            start[k] = max(arrival, left[k] + setup[k])
            arrival = start[k] + time[k]
        for k in range(m - 1, -1, -1):
            if never_waits and k < m - 1:
                start[k] = start[k + 1] - time[k]
            left[k] = start[k] + time[k]
            if is_blocking and k < m - 1:
                left[k] = start[k + 1]
        time, setup, start = time + m, setup + m, start + m
