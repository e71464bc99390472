# The building blocks of other people's searches. They are called millions of times, so each keeps
# its tables between calls. They hold the GIL, which makes that safe for threads.
#
# Needs core/batch.pxi (Batch), core/given_orders.pxi (OrderReader, REFUSED, open_orders),
#   core/shop_model.pxi (ShopModel), core/ruled_order.pxi (RuledOrder),
#   core/work_counter.pxi (WorkCounter), core/sequence.pxi (Sequence),
#   moves/insertion.pxi (Insertions), moves/trials.pxi (Trials).
cimport cython
from cpython.buffer cimport PyBuffer_Release
from libc.stdint cimport int64_t
from libc.string cimport memcpy
from lanes cimport LANES
from numpy import empty


@cython.final
cdef class Pricer:
    """Each method gives None for orders that OrderReader refuses."""

    cdef ShopModel model
    cdef OrderReader reader
    cdef Batch batch
    cdef Insertions insertions  # for the plain makespan
    cdef Trials trials  # for every other problem

    def __cinit__(self, rules, bint is_plain):
        cdef ShopModel model = ShopModel(rules)
        self.model, self.reader, self.batch = model, OrderReader(model.n), Batch(model)
        if is_plain:
            self.insertions = Insertions(Sequence(model.shop), WorkCounter(None, model.shop))
        else:
            self.trials = Trials(RuledOrder(model), WorkCounter(None, model.shop))

    def values(self, orders):
        return self.price_all(orders, self.model.is_sum)

    def makespans(self, orders):
        return self.price_all(orders, False)

    def best_insertion(self, partial, job):
        """The first best position for `job` in a partial order, and the value with it there."""
        cdef int count = self.reader.read(partial)
        if count == REFUSED or not (type(job) is int and 0 <= job < self.model.n):
            return None
        if not self.reader.add(job, count):
            return None
        cdef int64_t value
        if self.trials is None:
            self.insertions.order.assign(self.reader.jobs, count)
            value = self.insertions.price_new(job)
            return self.insertions.first_below(0, value + 1), value
        self.trials.order.assign(self.reader.jobs, count)
        value = self.trials.find_first_best_place(job)
        return self.trials.position, value

    cdef price_all(self, orders, bint is_sum):
        cdef Py_buffer rows, out
        if not open_orders(orders, &rows, 2):
            return None
        try:
            values = empty(rows.shape[0], "int64")
            open_orders(values, &out, 1)
            is_read = self.fill(<int64_t*>out.buf, &rows, is_sum)
            PyBuffer_Release(&out)
            return values if is_read else None
        finally:
            PyBuffer_Release(&rows)

    cdef bint fill(self, int64_t* values, Py_buffer* rows, bint is_sum) noexcept:
        cdef Py_ssize_t lane, lanes, first = 0, n = self.model.n
        cdef const int64_t* row
        if rows.shape[1] != n:
            return False
        while first < rows.shape[0]:
            lanes = min(rows.shape[0] - first, <Py_ssize_t>LANES)
            for lane in range(lanes):
                row = <const int64_t*>(<char*>rows.buf + (first + lane) * rows.strides[0])
                if not self.reader.read_row(row, n, self.batch.orders + lane * n):
                    return False
            self.batch.price(is_sum)
            memcpy(values + first, self.batch.values, lanes * sizeof(int64_t))
            first += lanes
        return True
