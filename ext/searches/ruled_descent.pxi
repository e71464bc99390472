# The descent of the paper's local search under rules. It makes the moves that PlainDescent would.
#
# Needs core/shop_model.pxi (ShopModel), core/ruled_order.pxi (RuledOrder),
#   core/work_counter.pxi (WorkCounter), core/shop.pxi (Shop), moves/trials.pxi (LOST, Trials),
#   searches/local_search.pxi (LocalSearch).
cimport cython
from libc.stdint cimport int64_t, uint64_t
from lanes cimport LANES, batches_for
from orders cimport copy_jobs


@cython.final
cdef class RuledDescent(LocalSearch):
    cdef RuledOrder order
    cdef Trials trials
    cdef int k1
    cdef int source  # where the scan of insertions goes on
    cdef int* path  # (k1,): an order of a block's places
    cdef int* chosen  # (k1,)

    cdef int descend(self) except -1 nogil:
        self.order.assign(self.jobs, self.n)
        self.value, self.source = self.order.value(), 0
        while self.insert_better() or self.reorder_better():
            copy_jobs(self.jobs, self.order.jobs, self.n)
        return 0

    cdef int insert_better(self) except -1 nogil:
        cdef int turn, source, job
        cdef int64_t value
        for turn in range(self.n):
            source = (self.source + turn) % self.n
            self.order.take(source, 1, &job)
            if self.take_best:
                value = self.trials.find_place(job, self.value, 0)
            else:
                value = self.first_better_place(job)
            self.order.replace(self.trials.position if value < LOST else source, 0, &job, 1)
            if value < LOST:
                self.value = value
                self.source = (source + 1) % self.n if self.circular else 0
                return True
        return False

    cdef int64_t first_better_place(self, int job) except -1 nogil:
        cdef int batch, lane
        self.order.value()
        self.counter.spend((3 * self.n + 80) * (self.order.m + 2))
        for batch in range(batches_for(self.n)):
            self.trials.price_insertion(job, batch * LANES, self.value)
            for lane in range(self.trials.lanes):
                if self.trials.values[lane] < self.value:
                    self.trials.position = batch * LANES + lane
                    return self.trials.values[lane]
        return LOST

    cdef int reorder_better(self) except -1 nogil:
        # Lane l takes the block that starts at first + l.
        cdef int first = 0, k, start
        if self.k1 < 2:
            return False
        self.order.value()
        while first <= self.n - self.k1:
            start = self.price_blocks(first)
            if start < self.n:
                for k in range(self.k1):
                    self.chosen[k] = self.order.jobs[start + self.chosen[k]]
                self.order.replace(start, self.k1, self.chosen, self.k1)
                return True
            first += LANES
        return False

    cdef int price_blocks(self, int first) except -1 nogil:
        # The start of the first block with a better order, which is left in `chosen`, or n.
        cdef int k, lane, found = self.n, lanes = self.n - self.k1 + 1 - first
        cdef int64_t to_beat = self.value
        for k in range(self.k1):
            self.path[k] = k
        while lanes and next_permutation(self.path, self.k1):
            self.counter.spend(8 * self.k1 * (self.order.m + 6))
            self.trials.begin(first, lanes)
            for k in range(self.k1):
                self.trials.append_from(first + self.path[k])
            self.trials.finish(first + self.k1, to_beat)
            for lane in range(self.trials.lanes):
                if self.trials.values[lane] < (self.value if first + lane == found else to_beat):
                    found, self.value = first + lane, self.trials.values[lane]
                    copy_jobs(self.chosen, self.path, self.k1)
                    lanes = lane + self.take_best
                    break
        return found


cdef bint next_permutation(int* items, int count) noexcept nogil:
    # Steps to the lexicographically next order, if there is one.
    cdef int low = count - 2, high = count - 1
    while low >= 0 and items[low] > items[low + 1]:
        low -= 1
    if low < 0:
        return False
    while items[high] < items[low]:
        high -= 1
    items[low], items[high] = items[high], items[low]
    low, high = low + 1, count - 1
    while low < high:
        items[low], items[high] = items[high], items[low]
        low, high = low + 1, high - 1
    return True


def ruled_local_search(rules, monitor, start, uint64_t seed, settings):
    """Descend and escape, from `start` or a random order, until the monitor stops the search."""
    cdef ShopModel model = ShopModel(rules)
    cdef Shop shop = model.shop
    cdef RuledDescent search = RuledDescent()
    search.order, search.counter = RuledOrder(model), WorkCounter(monitor, shop)
    search.jobs = shop.new_order()
    search.trials = Trials(search.order, search.counter)
    search.k1 = settings.k1 if settings.k1 <= shop.n else 0
    search.path, search.chosen = shop.new_order(), shop.new_order()
    search.set_up(shop, start, seed, settings)

    cdef int* kept = shop.new_order()
    try:
        with nogil:
            search.search(kept)
    finally:
        search.counter.close(search.jobs, model.value(search.jobs, shop.n))
