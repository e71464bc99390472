# Annealing over the moves of segments, for a makespan without release dates.
#
# Nearly every move is too bad to be taken. So a step prices all moves of the segments in a window,
# and gives only the best of each segment a chance.
#
# Needs core/shop_model.pxi (ShopModel), core/ruled_order.pxi (RuledOrder),
#   core/work_counter.pxi (WorkCounter), moves/segments.pxi (Segments).
cimport cython
from libc.math cimport log
from libc.stdint cimport uint64_t
from lanes cimport LANES, Lane, lanes_of
from orders cimport Rng, move_job, random_below, random_unit

cdef struct Cooling:
    double temperature  # at first
    double rate  # a unit of work adds this share of the first 1 / temperature
    double longer  # the chance that segments of the next length are tried too

cdef double HOPELESS = 12  # temperatures above the present makespan


@cython.final
cdef class SegmentAnnealing:
    cdef RuledOrder order
    cdef Segments segments
    cdef WorkCounter counter
    cdef Rng rng
    cdef Cooling settings
    cdef int n
    cdef int* jobs
    cdef Lane makespan

    cdef int search(self) except -1 nogil:
        cdef int length, lane, longest = max(1, min(<int>LANES, self.n) // 2)
        self.take_up_jobs()
        while True:
            self.segments.open_window(self.random_window())
            for length in range(1, longest + 1):
                self.segments.price(length)
                lane = self.accepted_lane()
                if lane >= 0:
                    self.move(lane)
                if lane >= 0 or random_unit(&self.rng) >= self.settings.longer:
                    break

    cdef inline int random_window(self) noexcept nogil:
        # The first and the last come up more often, since no other has the order's ends.
        cdef int last = max(0, self.n - LANES)
        return min(max(0, random_below(&self.rng, last + LANES + 1) - LANES // 2), last)

    cdef int accepted_lane(self) noexcept nogil:
        # Each lane passes with Metropolis's chance. The one that does so by the most wins.
        cdef int lane, winner = -1
        cdef double rise, lowest = 0, temperature = self.settings.temperature
        temperature /= 1 + self.settings.rate * self.counter.total_work()
        for lane in range(self.segments.count):
            rise = <double>lanes_of(self.segments.lowest)[lane] - <double>self.makespan
            if rise <= HOPELESS * temperature:
                rise += temperature * log(1 - random_unit(&self.rng))
                if rise < lowest:
                    winner, lowest = lane, rise
        return winner

    cdef int move(self, int lane) except -1 nogil:
        # To any one of the segment's best positions.
        cdef int start = self.segments.first + lane, length = self.segments.length
        cdef int distance, k, chosen = 0, ties = 0
        cdef Lane lowest = lanes_of(self.segments.lowest)[lane]
        for distance in range(-start, self.n - length - start + 1):
            if distance and self.segments.cost(lane, distance) == lowest:
                ties += 1
                if random_below(&self.rng, ties) == 0:
                    chosen = distance
        for k in range(length):
            if chosen > 0:
                move_job(self.jobs, start, start + length - 1 + chosen)
            else:
                move_job(self.jobs, start + k, start + k + chosen)
        return self.take_up_jobs()

    cdef int take_up_jobs(self) except -1 nogil:
        self.order.assign(self.jobs, self.n)
        self.makespan = self.order.value()
        self.counter.offer(self.jobs, self.makespan)
        return self.counter.spend(3 * self.n * (self.order.m + 4))


def anneal_segments(rules, monitor, start, uint64_t seed, Cooling settings):
    """Walk from `start`, until the monitor stops the search."""
    cdef ShopModel model = ShopModel(rules)
    if model.is_sum or model.has_releases:
        raise ValueError("segments are priced only for a makespan without release dates")
    cdef SegmentAnnealing search = SegmentAnnealing()
    search.order, search.counter = RuledOrder(model), WorkCounter(monitor, model.shop)
    search.segments = Segments(search.order, search.counter)
    search.rng.state, search.settings, search.n = seed, settings, model.n
    search.jobs = model.shop.read_order(start)
    try:
        with nogil:
            search.search()
    finally:
        search.counter.settle()
