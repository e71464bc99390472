# A whole or partial order on a ShopModel, with all that is known of it by position.
#
# Tables have a row for each machine and a column for each position, so one load gives the values
# of 16 neighbouring positions. Beyond both ends stands "no job", so a load needs no mask.
#
# Needs core/shop_model.pxi (ShopModel), core/recurrence.pxi (Column, append_one, mirrored).
cimport cython
from libc.stdint cimport int64_t
from libc.string cimport memmove, memset
from lanes cimport LANES, Lane
from orders cimport copy_jobs

cdef enum:
    PADDING = 3 * LANES


@cython.final
cdef class RuledOrder:
    cdef ShopModel model
    cdef Py_ssize_t m, stride
    cdef int length
    cdef int* jobs
    cdef Lane* times
    cdef Lane* setups  # after the job before
    cdef Lane* heads  # the front before each position
    cdef Lane* release
    cdef Lane* due
    cdef int64_t* weights
    cdef int fresh_heads  # the last position whose head is up to date

    # For a sum. The slope is the weight of the late jobs: what one unit of delay costs at least.
    cdef int64_t* cost_before
    cdef int64_t* slope_before
    cdef int64_t* slope_from

    # For a makespan.
    cdef Lane* tails  # from when each machine is ready for the position's job, to the end
    cdef Lane* released  # the makespan that the release dates from the position on allow
    cdef int fresh_tails  # the first position whose tail is up to date

    def __cinit__(self, ShopModel model not None):
        cdef Py_ssize_t stride = model.n + PADDING, size = stride * model.m + LANES, position
        self.model, self.m, self.stride = model, model.m, stride
        self.jobs = <int*>model.shop.arena.take(stride + LANES, sizeof(int)) + LANES
        for position in range(-LANES, stride):
            self.jobs[position] = model.n
        self.times, self.setups = model.new_lanes(size) + LANES, model.new_lanes(size) + LANES
        self.heads, self.tails = model.new_lanes(size) + LANES, model.new_lanes(size) + LANES
        self.release, self.due = model.new_lanes(stride), model.new_lanes(stride)
        self.released, self.weights = model.new_lanes(stride), model.new_sums(stride)
        self.cost_before, self.slope_before = model.new_sums(stride), model.new_sums(stride)
        self.slope_from = model.new_sums(stride)
        self.cost_before[0] = model.offset

    cdef inline Column column(self, Lane* table, int position) noexcept nogil:
        return Column(table + position, self.stride)

    cdef inline Column setups_at(self, int position) noexcept nogil:
        if self.model.has_setups:
            return self.column(self.setups, position)
        return self.model.no_setups()

    cdef int64_t value(self) noexcept nogil:
        # Also brings the tables up to date, as pricing needs them.
        self.update_heads()
        if self.model.is_sum:
            return self.cost_before[self.length]
        self.update_tails()
        return self.heads[(self.m - 1) * self.stride + self.length]

    cdef void update_heads(self) noexcept nogil:
        cdef int k, length = self.length
        cdef int64_t end, weight
        if self.fresh_heads > length:
            return
        for k in range(self.fresh_heads, length):
            end = self.model.append(
                self.column(self.heads, k), self.jobs[k - 1], self.jobs[k],
                self.column(self.heads, k + 1),
            )
            weight = self.weights[k] if end > self.due[k] else 0
            self.cost_before[k + 1] = self.cost_before[k] + weight * (end - self.due[k])
            self.slope_before[k + 1] = self.slope_before[k] + weight
        self.fresh_heads = length + 1
        if self.model.is_sum:
            for k in range(length, min(length + 2 * LANES, <int>self.stride)):
                self.cost_before[k], self.slope_from[k] = self.cost_before[length], 0
            for k in range(length):
                self.slope_from[k] = self.slope_before[length] - self.slope_before[k]

    cdef void update_tails(self) noexcept nogil:
        cdef Py_ssize_t m = self.m
        cdef int k, job
        cdef Lane tail
        for k in range(self.fresh_tails - 1, -1, -1):
            job = self.jobs[k]
            tail = append_one(
                self.model.flow, m, mirrored(self.column(self.tails, k + 1), m),
                mirrored(self.model.setups(job, self.jobs[k + 1]), m),
                mirrored(self.model.times_of(job), m), 0, mirrored(self.column(self.tails, k), m),
            )
            self.released[k] = max(self.released[k + 1], <Lane>(self.release[k] + tail))
        self.fresh_tails = 0

    cdef void assign(self, const int* jobs, int length) noexcept nogil:
        # Only the part that differs is replaced.
        cdef int start = 0, common = 0, shorter = min(length, self.length)
        while start < shorter and jobs[start] == self.jobs[start]:
            start += 1
        while common < shorter - start and (
            jobs[length - 1 - common] == self.jobs[self.length - 1 - common]
        ):
            common += 1
        if start < max(length, self.length):
            self.replace(start, self.length - common - start, jobs + start, length - common - start)

    cdef void replace(self, int start, int old, const int* jobs, int new) noexcept nogil:
        # Puts `new` jobs in place of `old` ones.
        cdef int k, moved = self.length - start - old, length = self.length + new - old
        cdef Py_ssize_t machine, row
        if new != old:
            for machine in range(self.m):
                row = machine * self.stride
                slide(self.times + row + start, old, new, moved, sizeof(Lane))
                if self.model.has_setups:
                    slide(self.setups + row + start, old, new, moved, sizeof(Lane))
                if not self.model.is_sum:
                    slide(self.tails + row + start, old, new, moved, sizeof(Lane))
            slide(self.release + start, old, new, moved, sizeof(Lane))
            slide(self.released + start, old, new, moved, sizeof(Lane))
            slide(self.due + start, old, new, moved, sizeof(Lane))
            slide(self.weights + start, old, new, moved, sizeof(int64_t))
            slide(self.jobs + start, old, new, moved, sizeof(int))
            for k in range(length, self.length):
                self.jobs[k] = self.model.n
        for k in range(new):
            self.put(start + k, jobs[k])
        self.put(start + new, self.jobs[start + new])  # its set-up may have changed
        self.length = length
        self.fresh_heads = min(self.fresh_heads, start)
        self.fresh_tails = max(self.fresh_tails + new - old, start + new)

    cdef inline void put(self, int position, int job) noexcept nogil:
        cdef Column setups = self.model.setups(self.jobs[position - 1], job)
        cdef Py_ssize_t machine
        self.jobs[position], self.weights[position] = job, self.model.weights[job]
        self.release[position], self.due[position] = self.model.release[job], self.model.due[job]
        for machine in range(self.m):
            self.times[machine * self.stride + position] = self.model.times[job * self.m + machine]
        if self.model.has_setups:
            for machine in range(self.m):
                self.setups[machine * self.stride + position] = setups.at[machine]

    cdef inline void take(self, int start, int count, int* taken) noexcept nogil:
        copy_jobs(taken, self.jobs + start, count)
        self.replace(start, count, taken, 0)


cdef inline void slide(void* items, int old, int new, int count, size_t size) noexcept nogil:
    # Moves `count` items from index `old` to index `new`, and zeroes what is left at their end.
    memmove(<char*>items + new * size, <char*>items + old * size, count * size)
    if new < old:
        memset(<char*>items + (new + count) * size, 0, (old - new) * size)
