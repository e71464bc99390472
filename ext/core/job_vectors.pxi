# Jobs of a ShopModel side by side, 16 to a batch, ready to be appended to one front.
#
# Needs core/arena.pxi (Arena), core/shop_model.pxi (ShopModel, fill_lane),
#   core/work_counter.pxi (WorkCounter), core/recurrence.pxi (Column, append_lanes, as_column).
cimport cython
from lanes cimport LANES, Reals, Vec, batches_for, lanes_of, reals_of


@cython.final
cdef class JobVectors:
    cdef ShopModel model
    cdef int count
    cdef Py_ssize_t batches
    cdef int* job_in  # by column
    cdef Vec* times  # (batches, m)
    cdef Vec* release  # (batches,), as are the next two
    cdef Vec* due
    cdef Reals* weights
    # Set-ups have a row for the first job and, if they depend on the job before, one for each job.
    # If only the opening sets them apart, all jobs share a second row.
    cdef int* befores
    cdef int n_befores
    cdef int* row_of  # by job
    cdef Vec* setups  # (befores, batches, m)

    cdef int fill(
        self, ShopModel model, const int* jobs, int count, int before, WorkCounter counter
    ) except -1:
        # `before` is the job that the first of them will follow.
        cdef Arena arena = model.shop.arena
        cdef int row, column
        self.model, self.count, self.batches = model, count, batches_for(count)
        self.job_in = <int*>arena.take(self.batches * LANES, sizeof(int))
        self.times = model.new_vectors(self.batches * model.m)
        self.release, self.due = model.new_vectors(self.batches), model.new_vectors(self.batches)
        self.weights = <Reals*>arena.take(self.batches, sizeof(Reals))
        self.befores = <int*>arena.take(count + 1, sizeof(int))
        self.row_of = <int*>arena.take(model.n + 1, sizeof(int))
        self.befores[0], self.n_befores = before, model.has_setups
        if model.setups_depend:
            for column in range(count):
                self.befores[column + 1], self.row_of[jobs[column]] = jobs[column], column + 1
            self.n_befores = count + 1
        elif model.has_opening:
            for column in range(count):
                self.row_of[jobs[column]] = 1
            self.befores[1], self.n_befores = 0, 2
        self.setups = model.new_vectors(self.n_befores * self.batches * model.m)
        for column in range(count):
            self.put_job(jobs[column], column)
        for row in range(self.n_befores):  # so that fresh memory is met a little at a time
            for column in range(count):
                self.put_setups(row, column)
            counter.spend(2 * count * model.m)
        return 0

    cdef void put(self, int job, int column) noexcept nogil:
        cdef int row
        self.put_job(job, column)
        for row in range(self.n_befores):
            self.put_setups(row, column)

    cdef inline void put_job(self, int job, int column) noexcept nogil:
        cdef Py_ssize_t m = self.model.m
        self.job_in[column] = job
        fill_lane(self.times + column // LANES * m, column % LANES, self.model.times_of(job), m)
        lanes_of(self.release)[column] = self.model.release[job]
        lanes_of(self.due)[column] = self.model.due[job]
        reals_of(self.weights)[column] = self.model.weights[job]

    cdef inline void put_setups(self, Py_ssize_t row, int column) noexcept nogil:
        fill_lane(
            self.setups + (row * self.batches + column // LANES) * self.model.m, column % LANES,
            self.model.setups(self.befores[row], self.job_in[column]), self.model.m,
        )

    cdef inline Vec append(
        self, const Vec* front, int before, int batch, Vec* after
    ) noexcept nogil:
        cdef Py_ssize_t m = self.model.m
        cdef Column setups = self.model.no_setups()
        if self.model.has_setups:
            setups = as_column(self.setups + (self.row_of[before] * self.batches + batch) * m)
        return append_lanes(
            self.model.flow, m, front, setups, as_column(self.times + batch * m),
            self.release[batch], after,
        )
