# Depth-first branch and bound under rules: a node is a prefix, and the lowest bound goes first.
#
# A prefix is dropped if an earlier one had the same jobs and last job, and was nowhere later or
# dearer. A table of fixed size remembers those, for up to 64 jobs.
#
# Needs core/arena.pxi (Arena), core/shop_model.pxi (ShopModel, fill_lane, fill_vectors),
#   core/work_counter.pxi (WorkCounter), core/recurrence.pxi (Column, append_lanes, as_column),
#   exact/ruled_bounds.pxi (RuledBounds).
cimport cython
from libc.stdint cimport INT64_MAX, int64_t, uint64_t
from libc.stdlib cimport free
from libc.string cimport memcpy, memset
from lanes cimport LANES, Lane, Vec, batches_for, lanes_of, splat
from orders cimport Rng, copy_jobs, random_bits

cdef struct Branch:
    int64_t bound
    int job


cdef struct Stage:
    Branch* branches  # the children not yet visited
    int count
    int64_t cost
    uint64_t placed  # as bits


cdef struct Memory:
    uint64_t placed
    int64_t cost
    int last


cdef enum:
    WAYS = 8  # slots in which a prefix can be
    MEMORY_BYTES = 1 << 24


@cython.final
cdef class RuledExactSearch:
    """Visits every order whose value is below a cutoff. It can be stopped, and run again."""

    cdef object rules
    cdef ShopModel model
    cdef RuledBounds bounds
    cdef int* jobs  # the prefix, then the others
    cdef Lane* fronts  # (n + 1, m): the path from the root
    cdef Stage* stages  # (n + 1,)
    cdef int depth
    cdef bint running, is_expanded
    cdef int64_t cutoff
    cdef Memory* memories
    cdef Lane* remembered_fronts
    cdef size_t sets, victim
    cdef Vec* front  # (m,), scratch, as are the next two
    cdef Vec* times
    cdef Vec* setups

    def __cinit__(self, rules, cutoff):
        cdef ShopModel model = ShopModel(rules)
        cdef Arena arena = model.shop.arena
        cdef size_t n = model.n, m = model.m
        self.rules, self.model, self.bounds = rules, model, RuledBounds(model, rules)
        self.jobs, self.cutoff = model.shop.new_order(), min(cutoff, INT64_MAX)
        self.fronts = model.new_lanes((n + 1) * m)
        self.stages = <Stage*>arena.take(n + 1, sizeof(Stage))
        self.stages[0].branches = <Branch*>arena.take(n * (n + 1) // 2, sizeof(Branch))
        self.stages[0].cost = model.offset
        self.front, self.times, self.setups = (
            model.new_vectors(m), model.new_vectors(m), model.new_vectors(m)
        )
        if n <= 64:
            self.sets = min(1 + MEMORY_BYTES // WAYS // (24 + 4 * m), <size_t>1 << min(n, 30)) | 1
            self.memories = <Memory*>arena.take(self.sets * WAYS, sizeof(Memory))
            self.remembered_fronts = model.new_lanes(self.sets * WAYS * m)

    def run(self, monitor):
        """Search on. If this returns, no order is below the cutoff, or below the monitor's best."""
        cdef WorkCounter counter = WorkCounter(monitor, self.model.shop)
        if self.running:
            raise RuntimeError("this search is already running")
        self.running = True
        try:
            with nogil:
                self.search(counter)
        finally:
            self.running = False
            counter.settle()

    def split(self):
        """Hand every other branch that is left to a new search. The two do this one's work."""
        cdef RuledExactSearch other = RuledExactSearch(self.rules, self.cutoff)
        cdef int depth, k, count, dealt = 0
        cdef Stage* mine
        cdef Stage* theirs
        cdef Stage* receiver
        cdef Branch* first = other.stages[0].branches
        other.depth, other.is_expanded = self.depth, True
        memcpy(other.fronts, self.fronts, (self.depth + 1) * self.model.m * sizeof(Lane))
        copy_jobs(other.jobs, self.jobs, self.model.n)
        for depth in range(self.depth + 1):
            mine, theirs = self.stages + depth, other.stages + depth
            theirs[0] = Stage(
                first + (mine.branches - self.stages[0].branches), 0, mine.cost, mine.placed
            )
            count, mine.count = mine.count, 0
            for k in range(count):
                if mine.branches[k].bound < self.cutoff:
                    receiver = mine if dealt % 2 else theirs
                    receiver.branches[receiver.count] = mine.branches[k]
                    receiver.count += 1
                    dealt += 1
        return other

    cdef int search(self, WorkCounter counter) except -1 nogil:
        cdef int job, n = self.model.n
        while self.depth >= 0:
            self.cutoff = min(self.cutoff, counter.best)
            if not self.is_expanded:
                self.expand()
                counter.spend(batches_for(n - self.depth) * (4 * n + 40) * (self.model.m + 2))
            counter.spend(8 * self.model.m + 40)
            job = self.next_branch()
            if job < 0:
                self.depth -= 1
                continue
            self.place(job)
            if self.depth == n:
                self.depth -= 1
                counter.offer(self.jobs, self.model.value(self.jobs, n))
            elif self.is_dominated():
                self.depth -= 1
            else:
                self.is_expanded = False
        return 0

    cdef inline int next_branch(self) noexcept nogil:
        cdef Stage* stage = self.stages + self.depth
        cdef int k, job, best = 0
        for k in range(1, stage.count):
            if stage.branches[k].bound < stage.branches[best].bound:
                best = k
        if stage.count == 0 or stage.branches[best].bound >= self.cutoff:
            return -1
        job = stage.branches[best].job
        stage.count -= 1
        stage.branches[best] = stage.branches[stage.count]
        return job

    cdef inline int last_job(self) noexcept nogil:
        return self.jobs[self.depth - 1] if self.depth else self.model.n

    cdef inline void place(self, int job) noexcept nogil:
        cdef Stage* stage = self.stages + self.depth
        cdef Lane* front = self.fronts + self.depth * self.model.m
        cdef int index = self.depth
        cdef Lane end = self.model.append(
            Column(front, 1), self.last_job(), job, Column(front + self.model.m, 1)
        )
        while self.jobs[index] != job:
            index += 1
        self.jobs[index], self.jobs[self.depth] = self.jobs[self.depth], job
        stage[1] = Stage(
            stage.branches + stage.count, 0, stage.cost + self.model.cost(job, end),
            stage.placed | <uint64_t>1 << job % 64,
        )
        self.depth += 1

    cdef bint is_dominated(self) noexcept nogil:
        # If it is not, it is remembered.
        if not self.sets:
            return False
        cdef Py_ssize_t m = self.model.m
        cdef Stage* stage = self.stages + self.depth
        cdef const Lane* front = self.fronts + self.depth * m
        cdef int last = self.last_job() if self.model.setups_depend else 0
        cdef Rng mixer = Rng(stage.placed * 64 + stage.placed // 64 + last)
        cdef size_t slot, first = random_bits(&mixer) % self.sets * WAYS
        cdef size_t free = first + self.victim % WAYS
        cdef Memory* memory
        cdef const Lane* known
        for slot in range(first, first + WAYS):
            memory, known = self.memories + slot, self.remembered_fronts + slot * m
            if memory.placed == 0:
                free = slot
            elif memory.placed == stage.placed and memory.last == last:
                if memory.cost <= stage.cost and is_no_later(known, front, m):
                    return True
                if stage.cost <= memory.cost and is_no_later(front, known, m):
                    free = slot
        self.memories[free] = Memory(stage.placed, stage.cost, last)
        memcpy(self.remembered_fronts + free * m, front, m * sizeof(Lane))
        self.victim += 1
        return False

    cdef void expand(self) noexcept nogil:
        cdef Stage* stage = self.stages + self.depth
        cdef int k, lane, count, first = self.depth, n = self.model.n
        cdef int64_t floors = stage.cost
        for k in range(n):
            self.bounds.lane_of[self.jobs[k]] = -1 if k < self.depth else LANES
        for k in range(self.depth, n):
            floors += self.bounds.floor_cost(self.jobs[k])
        while first < n:
            count = min(<int>LANES, n - first)
            self.bound_children(self.jobs + first, count, floors)
            for lane in range(count):
                if self.bounds.bounds[lane] < self.cutoff:
                    stage.branches[stage.count] = Branch(
                        self.bounds.bounds[lane], self.jobs[first + lane]
                    )
                    stage.count += 1
            first += count
        self.is_expanded = True

    cdef void bound_children(self, const int* jobs, int count, int64_t floors) noexcept nogil:
        cdef Py_ssize_t m = self.model.m
        cdef int lane, job
        cdef Vec release = splat(0)
        cdef int64_t costs[LANES]
        memset(costs, 0, sizeof(costs))
        for lane in range(count):
            job = jobs[lane]
            self.bounds.lane_of[job], lanes_of(&release)[lane] = lane, self.model.release[job]
            fill_lane(self.times, lane, self.model.times_of(job), m)
            if self.model.has_setups:
                fill_lane(self.setups, lane, self.model.setups(self.last_job(), job), m)
        fill_vectors(self.front, Column(self.fronts + self.depth * m, 1), m)
        cdef Vec ends = append_lanes(
            self.model.flow, m, self.front, as_column(self.setups), as_column(self.times), release,
            self.front,
        )
        if self.model.is_sum:
            for lane in range(count):
                job = jobs[lane]
                costs[lane] = floors - self.bounds.floor_cost(job)
                costs[lane] += self.model.cost(job, lanes_of(&ends)[lane])
            self.bounds.bound_sums(self.front, costs)
        else:
            self.bounds.bound_makespans(self.front)
        for lane in range(count):
            self.bounds.lane_of[jobs[lane]] = LANES


cdef inline bint is_no_later(const Lane* one, const Lane* other, Py_ssize_t m) noexcept nogil:
    cdef Py_ssize_t machine
    for machine in range(m):
        if one[machine] > other[machine]:
            return False
    return True
