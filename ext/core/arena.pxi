# Memory for the searches.
cimport cython
from libc.stdlib cimport calloc, free


@cython.final
cdef class Arena:
    """Zeroed memory, aligned for vectors, that lives as long as its owner."""

    cdef void** newest  # each block begins with a pointer to the one before

    cdef void* take(self, size_t count, size_t size) except NULL:
        cdef void** block = <void**>calloc(count + 128 // size + 1, size)
        if block == NULL:
            raise MemoryError(f"no room for {count} items of {size} bytes")
        block[0] = self.newest
        self.newest = block
        return <void*>((<size_t>(block + 1) + 63) & ~<size_t>63)

    def __dealloc__(self):
        cdef void** block
        while self.newest != NULL:
            block, self.newest = self.newest, <void**>self.newest[0]
            free(block)
