# Insertion under rules: building an order, and iterated greedy (Ruiz and Stützle 2007).
#
# Needs core/shop_model.pxi (ShopModel), core/ruled_order.pxi (RuledOrder),
#   core/work_counter.pxi (WorkCounter), core/shop.pxi (Shop), moves/trials.pxi (LOST, Trials).
cimport cython
from libc.math cimport exp
from libc.stdint cimport int64_t, uint64_t
from orders cimport Rng, copy_jobs, random_below, random_unit, shuffle

cdef struct GreedyParams:
    int destroy  # jobs removed in an iteration
    double adjacent  # the chance that they are neighbours
    double temperature


@cython.final
cdef class RuledGreedy:
    cdef RuledOrder order
    cdef Trials trials
    cdef WorkCounter counter
    cdef Rng rng
    cdef GreedyParams params
    cdef int n
    cdef int64_t value
    cdef int* removed
    cdef int* places  # where they were
    cdef int* current

    cdef int search(self) except -1 nogil:
        self.order.assign(self.current, self.n)
        cdef int64_t current = self.order.value()
        self.value = current
        self.descend()
        while True:
            self.counter.offer(self.order.jobs, self.value)
            if self.value <= current or self.accepts(self.value - current):
                copy_jobs(self.current, self.order.jobs, self.n)
                current = self.value
            else:
                self.order.assign(self.current, self.n)
            self.counter.check_iterations()
            self.rebuild()
            if self.value != current:  # else it has most likely only put the jobs back
                self.descend()
            self.counter.iterations += 1

    cdef inline bint accepts(self, int64_t increase) noexcept nogil:
        if self.params.temperature <= 0:
            return False
        return random_unit(&self.rng) < exp(-<double>increase / self.params.temperature)

    cdef int rebuild(self) except -1 nogil:
        cdef int k, count = self.params.destroy
        if random_unit(&self.rng) < self.params.adjacent:
            self.places[0] = random_below(&self.rng, self.n - count + 1)
            self.order.take(self.places[0], count, self.removed)
            shuffle(&self.rng, self.removed, count)
            for k in range(count):
                self.places[k] = self.places[0]
        else:
            for k in range(count):
                self.places[k] = random_below(&self.rng, self.order.length)
                self.order.take(self.places[k], 1, self.removed + k)
        for k in range(count):
            self.value = self.trials.find_place(self.removed[k], LOST, self.places[k])
            self.order.replace(self.trials.position, 0, self.removed + k, 1)
        return 0

    cdef int descend(self) except -1 nogil:
        # Moves each job in turn to its best position, until none has gained for a whole round.
        cdef int job, fruitless = 0, cursor = random_below(&self.rng, self.n)
        cdef int64_t value
        while fruitless < self.n:
            cursor = (cursor + 1) % self.n
            self.order.take(cursor, 1, &job)
            value = self.trials.find_place(job, self.value, cursor)
            self.order.replace(self.trials.position if value < LOST else cursor, 0, &job, 1)
            fruitless += 1
            if value < LOST:
                self.value, fruitless = value, 0
                self.counter.offer(self.order.jobs, value)
        return 0


def ruled_greedy(rules, monitor, start, uint64_t seed, GreedyParams params, list last=None):
    """Destroy, rebuild and descend from `start`, until the monitor stops the search.

    `last` is filled with the order at which the walk then stands.
    """
    cdef ShopModel model = ShopModel(rules)
    cdef Shop shop = model.shop
    cdef RuledGreedy search = RuledGreedy()
    params.destroy = max(1, min(params.destroy, shop.n))
    search.order, search.counter = RuledOrder(model), WorkCounter(monitor, shop)
    search.trials = Trials(search.order, search.counter)
    search.rng.state, search.params, search.n = seed, params, shop.n
    search.removed, search.places = shop.new_order(), shop.new_order()
    search.current = shop.read_order(start)
    try:
        with nogil:
            search.search()
    finally:
        if last is not None:
            last[:] = [search.current[k] for k in range(shop.n)]
        search.counter.settle()


def ruled_insert_each(rules, monitor, jobs):
    """Insert the jobs in turn, each at its first best position. If stopped, append the rest."""
    cdef ShopModel model = ShopModel(rules)
    cdef WorkCounter counter = WorkCounter(monitor, model.shop)
    cdef RuledOrder order = RuledOrder(model)
    cdef Trials trials = Trials(order, counter)
    cdef int* waiting = model.shop.read_order(jobs)
    try:
        with nogil:
            while order.length < model.n:
                trials.find_first_best_place(waiting[order.length])
                order.replace(trials.position, 0, waiting + order.length, 1)
    finally:
        copy_jobs(waiting, order.jobs, order.length)
        counter.close(waiting, model.value(waiting, model.n))
