# Memory for the searches.
cimport cython
from libc.stdlib cimport calloc, free


@cython.final
cdef class Arena:
    """Zeroed memory, aligned for vectors, that lives as long as its owner."""

    cdef void** newest  # each block begins with a pointer to the one before
    cdef tuple borrowed  # the newest array, and the tuple before

    cdef void* take(self, size_t count, size_t size) except NULL:
        cdef void** block = <void**>calloc(count + 128 // size + 1, size)
        if block == NULL:
            raise MemoryError(f"no room for {count} items of {size} bytes")
        block[0] = self.newest
        self.newest = block
        return <void*>((<size_t>(block + 1) + 63) & ~<size_t>63)

    cdef void* borrow(self, array, str dtype, tuple shape) except NULL:
        # A numpy array's own memory. Typed memoryviews would add seconds to each build.
        if array.dtype != dtype or array.shape != shape or not array.flags.c_contiguous:
            raise ValueError(f"the array must be contiguous, of {dtype} and of the shape {shape}")
        self.borrowed = (array, self.borrowed)
        return <void*><size_t>array.__array_interface__["data"][0]

    def __dealloc__(self):
        cdef void** block
        while self.newest != NULL:
            block, self.newest = self.newest, <void**>self.newest[0]
            free(block)
