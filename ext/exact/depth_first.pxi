# Depth-first branch and bound on the tree, lowest bound first.
#
# Needs core/work_counter.pxi (WorkCounter), core/sequence.pxi (BACK, FRONT, require_room),
#   core/shop.pxi (Shop), core/bitsets.pxi (LaneSet, fill_columns), core/tree.pxi (Tree).
cimport cython
from libc.stdint cimport int64_t
from libc.string cimport memcpy
from lanes cimport Cell, LANES, Lane, batches_for, first_lane, lanes_of
from orders cimport copy_jobs

cdef struct Choice:
    Lane bound
    int job


cdef struct Level:
    Choice* choices  # the children not yet visited
    int count
    int side
    int in_front  # how many of the placed jobs are in the prefix


@cython.final
cdef class ExactSearch:
    """Visits every order that is shorter than a cutoff. It can be stopped, and run again."""

    cdef object times
    cdef Shop shop
    cdef Tree tree
    cdef Cell* nodes  # (n + 1, 4 m): the path from the root
    cdef Level* levels  # (n + 1,)
    cdef LaneSet* unplaced
    cdef int* jobs
    cdef int depth
    cdef bint running
    cdef readonly int64_t cutoff

    def __cinit__(self, times, int64_t cutoff):
        cdef Shop shop = Shop(times)
        cdef size_t n = shop.n
        require_room(shop, cutoff, 1)
        self.times, self.shop, self.tree, self.jobs = times, shop, Tree(shop), shop.new_order()
        self.cutoff = max(0, min(cutoff, shop.longest_order + 1))
        self.nodes = <Cell*>shop.arena.take((n + 1) * 4 * shop.m, sizeof(Cell))
        self.levels = <Level*>shop.arena.take(n + 1, sizeof(Level))
        self.unplaced = <LaneSet*>shop.arena.take(batches_for(n), sizeof(LaneSet))
        self.levels[0].choices = <Choice*>shop.arena.take(n * (n + 1) // 2, sizeof(Choice))
        self.expand()

    def run(self, monitor):
        """Search on. If this returns, no order is shorter than `cutoff`, which falls as it goes."""
        cdef WorkCounter counter = WorkCounter(monitor, self.shop)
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
        """Hand every other choice that is left to a new search. The two do this one's work."""
        cdef ExactSearch other = ExactSearch(self.times, self.cutoff)
        cdef int column, depth, k, count, dealt = 0
        cdef Level* mine
        cdef Level* theirs
        cdef Level* receiver
        other.depth = self.depth
        memcpy(other.nodes, self.nodes, (self.depth + 1) * 4 * self.shop.m * sizeof(Cell))
        copy_jobs(other.jobs, self.jobs, self.shop.n)
        for column in range(self.shop.n):
            other.tree.put(self.tree.job_in[column], column)

        for depth in range(self.depth + 1):
            mine, theirs = self.levels + depth, other.levels + depth
            theirs.choices = other.levels[0].choices + (mine.choices - self.levels[0].choices)
            theirs.side, theirs.in_front = mine.side, mine.in_front
            count, mine.count, theirs.count = mine.count, 0, 0
            for k in range(count):
                if mine.choices[k].bound < self.cutoff:
                    receiver = mine if dealt % 2 else theirs
                    receiver.choices[receiver.count] = mine.choices[k]
                    receiver.count += 1
                    dealt += 1
        return other

    cdef int search(self, WorkCounter counter) except -1 nogil:
        cdef int job, n = self.shop.n
        cdef int64_t makespan
        while self.depth >= 0:
            self.cutoff = min(self.cutoff, counter.best)
            counter.spend((3 + 2 * batches_for(n - self.depth)) * (self.shop.m + 6))
            job = self.next_choice()
            if job < 0:
                self.depth -= 1
                continue
            self.place(job)
            if self.depth < n:
                self.expand()
            else:
                self.depth -= 1
                makespan = self.shop.makespan(self.jobs, n)
                counter.offer(self.jobs, makespan)
        return 0

    cdef inline int next_choice(self) noexcept nogil:
        cdef Level* level = self.levels + self.depth
        cdef int k, job, best = 0
        for k in range(1, level.count):
            if level.choices[k].bound < level.choices[best].bound:
                best = k
        if level.count == 0 or level.choices[best].bound >= self.cutoff:
            return -1
        job = level.choices[best].job
        level.count -= 1
        level.choices[best] = level.choices[level.count]
        return job

    cdef inline void place(self, int job) noexcept nogil:
        # The unplaced jobs fill the first columns. Going back up needs no undoing: the job that
        # returns is the next column.
        cdef Level* level = self.levels + self.depth
        cdef Py_ssize_t size = 4 * self.shop.m
        cdef Cell* node = self.nodes + self.depth * size
        cdef int last = self.shop.n - self.depth - 1
        self.tree.make_child(node, level.side, job, node + size)
        self.tree.put(self.tree.job_in[last], self.tree.column_of[job])
        self.tree.put(job, last)
        self.jobs[level.in_front + (last if level.side == BACK else 0)] = job
        level[1].in_front = level.in_front + (level.side == FRONT)
        level[1].choices = level.choices + level.count
        self.depth += 1

    cdef inline void expand(self) noexcept nogil:
        cdef Level* level = self.levels + self.depth
        cdef int batch, lane, columns = self.shop.n - self.depth, batches = batches_for(columns)
        cdef unsigned alive
        fill_columns(self.unplaced, columns)
        level.side = self.tree.branch(
            self.nodes + self.depth * 4 * self.shop.m, self.unplaced, batches, self.cutoff
        )
        level.count = 0
        for batch in range(batches):
            alive = self.tree.alive[level.side][batch]
            while alive:
                lane = first_lane(alive)
                alive &= alive - 1
                level.choices[level.count] = Choice(
                    lanes_of(self.tree.bounds[level.side] + batch)[lane],
                    self.tree.job_in[batch * LANES + lane],
                )
                level.count += 1
