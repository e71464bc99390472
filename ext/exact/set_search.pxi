# Dynamic programming over the sets of jobs that a prefix can hold, under any rules.
#
# A state is a prefix: its front, its cost and its last job. Those of one set are made together,
# from the sets with one job less, and only the undominated ones are kept. A front that is later by
# at most e delays no job by more than e. So one state dominates another of its set if its cost,
# plus e times the weight of the jobs that are left, is no higher. For a makespan, e must be 0.
#
# States are also dropped by the bounds of ruled_bounds.pxi, in a form that is linear in the front.
#
# Needs core/shop_model.pxi (ShopModel), core/work_counter.pxi (WorkCounter),
#   core/recurrence.pxi (Column), exact/ruled_bounds.pxi (RuledBounds).
cimport cython
from libc.stdint cimport INT64_MAX, int64_t
from libc.stdlib cimport free, realloc
from libc.string cimport memcpy
from lanes cimport LANE_MAX, Lane, first_lane

cdef struct Link:
    int parent  # among all links
    int job


cdef struct States:
    # The states with one number of jobs, set by set.
    int64_t* costs
    Lane* fronts
    int count, first_link


cdef struct Span:
    int first, count  # in its layer


@cython.final
cdef class SetSearch:
    """Finds the best order below a cutoff. It can be stopped, and run again.

    It raises MemoryError if its states would need more than `most_bytes`.
    """

    cdef ShopModel model
    cdef RuledBounds bounds
    cdef int64_t cutoff, most_bytes
    cdef Span* spans  # by set, which has a bit for each job
    cdef char* is_listed  # by set
    cdef int* sets  # all that may have states, by their size
    cdef int listed, done, layer_end  # of `sets`
    cdef States old, fresh
    cdef Link* links  # of the states of all layers
    cdef int room  # for states, in the fresh layer
    cdef int64_t weight, floors  # of the jobs that the present set leaves
    cdef int64_t* rest  # (m,): their bound, if a machine were free at 0
    cdef Lane* shortest  # (m,): their least time

    def __cinit__(self, rules, cutoff, int64_t most_bytes):
        cdef ShopModel model = ShopModel(rules)
        if model.n > 24:
            raise ValueError("there are too many sets of these jobs")
        cdef size_t count = 1 << model.n
        self.model, self.bounds = model, RuledBounds(model, rules)
        self.cutoff, self.most_bytes = min(cutoff, INT64_MAX), most_bytes
        self.spans = <Span*>model.shop.arena.take(count, sizeof(Span))
        self.is_listed = <char*>model.shop.arena.take(count, 1)
        self.sets = <int*>model.shop.arena.take(count, sizeof(int))
        self.rest, self.shortest = model.new_sums(model.m), model.new_lanes(model.m)
        self.make_room()
        memcpy(self.fresh.fronts, model.zeros, model.m * sizeof(Lane))
        self.fresh.costs[0], self.links[0], self.fresh.count = model.offset, Link(-1, model.n), 1
        self.spans[0] = Span(0, 1)
        self.list_supersets(0)

    def __dealloc__(self):
        free(self.old.costs)
        free(self.old.fronts)
        free(self.fresh.costs)
        free(self.fresh.fronts)
        free(self.links)

    def run(self, monitor):
        """Search on. If this returns, no order is below the cutoff, or below the monitor's best."""
        cdef WorkCounter counter = WorkCounter(monitor, self.model.shop)
        cdef int* jobs = self.model.shop.new_order()
        cdef int k, link, state
        try:
            with nogil:
                while self.done < self.listed:
                    self.cutoff = min(self.cutoff, counter.best)
                    counter.spend(self.next_set())
            for state in range(self.spans[(1 << self.model.n) - 1].count):
                link = self.fresh.first_link + state
                for k in range(self.model.n - 1, -1, -1):
                    jobs[k], link = self.links[link].job, self.links[link].parent
                counter.offer(jobs, self.model.value(jobs, self.model.n))
        finally:
            counter.settle()

    cdef int64_t next_set(self) except -1 nogil:
        # Returns the work that it took.
        if self.done == self.layer_end:
            self.begin_layer()
        cdef int job, state, jobs = self.sets[self.done], first = self.fresh.count
        cdef int64_t work = 3 * self.model.n * self.model.m
        cdef unsigned left = jobs
        cdef Span parents
        self.measure_rest(jobs)
        while left:
            job = first_lane(left)
            left &= left - 1
            parents = self.spans[jobs ^ 1 << job]
            for state in range(parents.first, parents.first + parents.count):
                if self.fresh.count == self.room:
                    self.make_room()
                work += 6 * self.model.m
                if self.extend(state, job):
                    work += 2 * self.model.m * (self.fresh.count - first)
                    self.admit(first)
        self.spans[jobs] = Span(first, self.fresh.count - first)
        if self.fresh.count > first:
            self.list_supersets(jobs)
        self.done += 1
        return work

    cdef void begin_layer(self) noexcept nogil:
        free(self.old.costs)
        free(self.old.fronts)
        self.old = self.fresh
        self.fresh = States(NULL, NULL, 0, self.old.first_link + self.old.count)
        self.room, self.layer_end = 0, self.listed

    cdef int make_room(self) except -1 with gil:
        cdef size_t room = 1024 + self.room + self.room // 4, front = self.model.m * sizeof(Lane)
        cdef size_t links = (self.fresh.first_link + room) * sizeof(Link)
        if links + (self.old.count + room) * (front + sizeof(int64_t)) > self.most_bytes:
            raise MemoryError("too many states")
        self.fresh.costs = <int64_t*>resized(self.fresh.costs, room * sizeof(int64_t))
        self.fresh.fronts = <Lane*>resized(self.fresh.fronts, room * front)
        self.links, self.room = <Link*>resized(self.links, links), room
        return 0

    cdef inline void list_supersets(self, int jobs) noexcept nogil:
        cdef int job, larger
        for job in range(self.model.n):
            larger = jobs | 1 << job
            if larger != jobs and not self.is_listed[larger]:
                self.is_listed[larger], self.sets[self.listed] = True, larger
                self.listed += 1

    cdef void measure_rest(self, int jobs) noexcept nogil:
        cdef Py_ssize_t machine, k, n = self.model.n
        cdef int64_t done, lateness, tail, least
        cdef int job
        self.weight = self.floors = 0
        for job in range(n):
            if not jobs >> job & 1:
                self.weight += self.model.weights[job]
                self.floors += self.bounds.floor_cost(job)
        for machine in range(self.model.m):
            done = lateness = 0
            tail = least = 0 if jobs == (1 << n) - 1 else LANE_MAX
            for k in range(machine * n, (machine + 1) * n):
                job = self.bounds.turns[k]
                if jobs >> job & 1:
                    continue
                done += self.bounds.needs[machine * n + job]
                tail = min(tail, self.bounds.tails[machine * n + job])
                least = min(least, self.model.times[job * self.model.m + machine])
                lateness += self.model.weights[job] * (
                    done + self.bounds.tails[machine * n + job] - self.model.due[job]
                )
            self.rest[machine] = lateness if self.model.is_sum else done + tail
            self.shortest[machine] = least

    cdef inline bint extend(self, int state, int job) noexcept nogil:
        # Writes a state after the last one. Returns whether its bound is below the cutoff.
        cdef Py_ssize_t k, m = self.model.m
        cdef int parent = self.old.first_link + state
        cdef Lane* front = self.fresh.fronts + self.fresh.count * m
        cdef Lane end = self.model.append(
            Column(self.old.fronts + state * m, 1), self.links[parent].job, job, Column(front, 1)
        )
        cdef int64_t cost = self.old.costs[state] + self.model.cost(job, end), bound = self.floors
        cdef int64_t scale = self.weight if self.model.is_sum else 1
        if not self.model.has_setups:  # a machine is of no use before any job can reach it
            for k in range(1, m):
                front[k] = max(front[k], front[k - 1] + self.shortest[k - 1])
        for k in range(m):
            bound = max(bound, scale * front[k] + self.rest[k])
        self.fresh.costs[self.fresh.count] = cost
        self.links[self.fresh.first_link + self.fresh.count] = Link(parent, job)
        return cost + bound < self.cutoff

    cdef inline void admit(self, int first) noexcept nogil:
        # The state after the last joins its set, in place of those that it dominates.
        cdef int state, newest = self.fresh.count, kept = first
        for state in range(newest - 1, first - 1, -1):
            if self.dominates(state, newest):
                return
        for state in range(first, newest + 1):
            if state == newest or not self.dominates(newest, state):
                if kept < state:
                    self.move(state, kept)
                kept += 1
        self.fresh.count = kept

    cdef inline bint dominates(self, int one, int other) noexcept nogil:
        cdef Py_ssize_t k, m = self.model.m
        cdef const Link* links = self.links + self.fresh.first_link
        cdef const Lane* fronts = self.fresh.fronts
        cdef int64_t delay = 0
        if self.model.setups_depend and links[one].job != links[other].job:
            return False
        for k in range(m):
            delay = max(delay, <int64_t>fronts[one * m + k] - fronts[other * m + k])
        if not self.model.is_sum:
            return delay == 0
        return self.fresh.costs[one] + self.weight * delay <= self.fresh.costs[other]

    cdef inline void move(self, int source, int target) noexcept nogil:
        cdef Py_ssize_t m = self.model.m
        cdef Link* links = self.links + self.fresh.first_link
        self.fresh.costs[target], links[target] = self.fresh.costs[source], links[source]
        memcpy(self.fresh.fronts + target * m, self.fresh.fronts + source * m, m * sizeof(Lane))


cdef void* resized(void* block, size_t size) except NULL:
    cdef void* larger = realloc(block, size)
    if larger == NULL:
        raise MemoryError(f"no room for {size} bytes")
    return larger
