# Sets of columns, a bit for each, in batches of 16.
from lanes cimport LANES, batches_for, first_lanes

ctypedef unsigned short LaneSet


cdef inline void fill_columns(LaneSet* sets, int columns) noexcept nogil:
    cdef int batch
    for batch in range(batches_for(columns)):
        sets[batch] = first_lanes(columns - batch * LANES)


cdef inline bint has_column(const LaneSet* sets, unsigned column) noexcept nogil:
    return sets[column // LANES] >> column % LANES & 1


cdef inline void set_column(LaneSet* sets, unsigned column, bint value) noexcept nogil:
    sets[column // LANES] ^= (has_column(sets, column) != value) << column % LANES


cdef inline void move_column(
    LaneSet* sets, Py_ssize_t count, Py_ssize_t stride, int source, int target
) noexcept nogil:
    # In each of `count` sets.
    cdef Py_ssize_t index
    for index in range(count):
        set_column(sets + index * stride, target, has_column(sets + index * stride, source))
        set_column(sets + index * stride, source, False)
