# Depth-first branch and bound from both ends, on one part of the tree, lowest bound first.
#
# A node branches on the end that has fewer candidates. Its child prices only the end that has
# grown, and only if a candidate is left at the other.
#
# Needs core/work_counter.pxi (WorkCounter), core/sequence.pxi (BACK, FRONT, require_room),
#   core/shop.pxi (Shop), exact/candidates.pxi (CandidatePricer, End, GROUP, groups_for).
cimport cython
from libc.stdint cimport int64_t
from lanes cimport LANES, Lane, Vec, first_lane, lanes_of, splat, to_cell
from orders cimport Rng, random_unit

cdef struct Node:
    Vec* used
    End ends[2]  # on the side that is branched on, `alive` has those not yet visited
    End own[2]  # the node's memory. An inherited end takes its candidates from the parent
    int side, left  # the number of candidates left on that side
    int job  # of the child that is being visited
    int in_front
    int64_t nodes_before  # the search's count of nodes when this one was reached
    double weight  # in a sample: the number of nodes that it stands for


@cython.final
cdef class PartSearch:
    """Visits the orders of a part that are shorter than a cutoff. It can be stopped, and run again.

    With `tallies`, it only samples the part, as proofs/estimate.py describes. That has a row for
    each depth and a column for each kind of node, and gains the nodes that the sample stands for.
    """

    cdef Shop shop
    cdef CandidatePricer pricer
    cdef Node* nodes  # (n + 1,): the path from the root
    cdef int* jobs
    cdef int depth, top  # the part's own node is at `top`
    cdef int packed  # so many placed jobs move to the last columns, which can save a group
    cdef int64_t cutoff, total
    cdef double* tallies  # (n + 1, kinds)
    cdef int kinds
    cdef double width  # of a sample, and otherwise 0
    cdef Rng rng
    cdef bint running

    def __cinit__(self, times, int64_t cutoff, part, tallies=None, width=0, seed=0):
        cdef Shop shop = Shop(times)
        require_room(shop, cutoff, 1)
        shop.read_order([job for _, job in part.path] + list(part.jobs), False)
        if not part.jobs or not {part.side, *[side for side, _ in part.path]} <= {FRONT, BACK}:
            raise ValueError("a part needs a job to come next, and a side for each job")
        self.shop, self.pricer, self.jobs = shop, CandidatePricer(shop), shop.new_order()
        self.cutoff, self.rng = max(0, min(cutoff, shop.longest_order + 1)), Rng(seed)
        self.nodes = <Node*>shop.arena.take(shop.n + 1, sizeof(Node))
        if width:
            self.width, self.kinds = width, max(1, tallies.shape[1])
            self.tallies = <double*>shop.arena.borrow(tallies, "float64", (shop.n + 1, self.kinds))
        self.depth = self.top = self.packed = len(part.path)
        if (shop.n - self.top) % GROUP <= 5 < shop.n // 8:
            self.packed += (shop.n - self.top) % GROUP
        self.allocate(self.nodes + self.top)
        self.nodes[self.top].weight = 1
        if self.follow(part.path):
            self.restrict(part.side, set(part.jobs))
        else:
            self.depth -= 1

    cdef int allocate(self, Node* node) except -1 with gil:
        # Only when a depth is reached, since most searches stay near the root.
        node.used = <Vec*>self.shop.arena.take(self.pricer.width, sizeof(Vec))
        node.own[FRONT] = node.ends[FRONT] = self.pricer.new_end(self.shop)
        node.own[BACK] = node.ends[BACK] = self.pricer.new_end(self.shop)
        return 0

    cdef int follow(self, path) except -1:
        # Builds the part's node. Returns whether its bound is below the cutoff.
        cdef Py_ssize_t k, machine, m = self.shop.m
        cdef Node* node = self.nodes + self.top
        cdef int64_t* edges = <int64_t*>self.shop.arena.take(3 * m, sizeof(int64_t))
        cdef int64_t* loads = edges + 2 * m
        cdef int64_t done
        cdef int side, job
        for k in range(self.shop.n * m):
            loads[k % m] += self.shop.times[k]
        for depth, (side, job) in enumerate(path):
            done = 0
            for k in range(m):
                machine = k if side == FRONT else m - 1 - k
                done = max(done, edges[side * m + machine]) + self.shop.times[job * m + machine]
                edges[side * m + machine] = done
                loads[machine] -= self.shop.times[job * m + machine]
            self.place(depth, node.in_front, side, job)
            node.in_front += side == FRONT
        for k in range(m):
            done = edges[k] + loads[k] + edges[m + k]
            if done >= self.cutoff:
                return False
            lanes_of(node.used)[k] = done
            lanes_of(node.ends[FRONT].edge)[k] = edges[k]
            lanes_of(node.ends[BACK].edge)[k] = edges[m + k]
        return True

    cdef int restrict(self, int side, set jobs) except -1:
        # A part that has all jobs may be divided at either end.
        cdef Node* node = self.nodes + self.top
        cdef int other = self.price(node, 1 - side)
        node.side, node.left = side, self.price(node, side)
        if len(jobs) == self.shop.n - self.top and other < node.left:
            node.side, node.left = 1 - side, other
        for candidate, job in candidates_left(node):
            if job not in jobs:
                drop(node, candidate)
        return 0

    def run(self, monitor):
        """Search on. If this returns, no order is below the cutoff, or below the monitor's best."""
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

    def levels(self):
        """For each node on the path: its side, the job that leads on (or -1), the jobs still to
        visit, and the number of nodes under those that it has finished with."""
        cdef Node* node
        cdef int depth
        found = []
        for depth in range(self.top, self.depth + 1):
            node, job, until = self.nodes + depth, -1, self.total
            if depth < self.depth:
                job, until = node.job, node[1].nodes_before
            jobs = [each for _, each in candidates_left(node)]
            found.append((node.side, job, jobs, until - node.nodes_before))
        return found

    def visited(self):
        return self.total

    cdef int search(self, WorkCounter counter) except -1 nogil:
        cdef int candidate, n = self.shop.n
        cdef Node* node
        while self.depth >= self.top:
            self.cutoff = min(self.cutoff, counter.best)
            node = self.nodes + self.depth
            candidate = take_lowest(node, self.cutoff)
            if candidate < 0:
                self.depth -= 1
                if self.depth >= self.top:
                    self.pricer.flip((node - 1).job)
                continue
            node.job = lanes_of(node.ends[node.side].jobs)[candidate]
            if self.depth == n - 1:
                self.jobs[node.in_front] = node.job
                counter.offer(self.jobs, self.shop.makespan(self.jobs, n))
            else:
                if not node[1].used:
                    self.allocate(node + 1)
                counter.spend(self.descend(node, candidate))
        return 0

    cdef inline int64_t descend(self, Node* node, int candidate) noexcept nogil:
        # Returns the work that it took.
        cdef Node* child = node + 1
        cdef int near = node.side, far = 1 - near, inherited, priced
        child.ends[near] = child.own[near]
        self.pricer.extend(node.ends + near, node.used, candidate, child.own[near].edge, child.used)
        self.place(self.depth, node.in_front, near, node.job)
        child.in_front = node.in_front + (near == FRONT)
        child.nodes_before, self.total = self.total, self.total + 1
        self.depth += 1
        inherited = self.pricer.inherit(
            child.ends + far, node.ends + far, child.used, self.limit(), node.job
        )
        priced = self.price(child, near) if inherited else 0
        child.side, child.left = near if priced < inherited else far, min(priced, inherited)
        if self.width:
            self.thin_out(child, priced * inherited)
        return (2 + self.groups() + priced) * (self.shop.m + 6)

    cdef void thin_out(self, Node* node, int pairs) noexcept nogil:
        # A node's kind is the number of binary digits in its pairs of candidates.
        cdef int kind = 0
        while pairs >> kind and kind < self.kinds - 1:
            kind += 1
        cdef double* tally = self.tallies + self.depth * self.kinds + kind
        tally[0] += (node - 1).weight
        node.weight = max((node - 1).weight, tally[0] / self.width)
        if random_unit(&self.rng) * node.weight > (node - 1).weight:
            node.left = 0

    cdef inline void place(self, int depth, int in_front, int side, int job) noexcept nogil:
        cdef int last = self.shop.n - depth - 1
        self.jobs[in_front + (last if side == BACK else 0)] = job
        if depth < self.packed:
            self.pricer.move(job, last)
        self.pricer.flip(job)

    cdef inline int price(self, Node* node, int side) noexcept nogil:
        return self.pricer.price(node.ends + side, side, node.used, self.limit(), self.groups())

    cdef inline int groups(self) noexcept nogil:
        return groups_for(self.shop.n - min(self.depth, self.packed))

    cdef inline Vec limit(self) noexcept nogil:
        return splat(to_cell(self.cutoff))


cdef inline int take_lowest(Node* node, int64_t cutoff) noexcept nogil:
    # The candidate with the lowest bound, or -1 if none is below the cutoff.
    if not node.left:
        return -1
    cdef End* end = node.ends + node.side
    cdef const Lane* bounds = lanes_of(end.bounds)
    cdef int batch, candidate, best = -1
    cdef int64_t lowest = cutoff
    cdef unsigned alive
    for batch in range(end.batches):
        alive = end.alive[batch]
        while alive:
            candidate = batch * LANES + first_lane(alive)
            alive &= alive - 1
            if bounds[candidate] < lowest:
                best, lowest = candidate, bounds[candidate]
    if best >= 0:
        drop(node, best)
    return best


cdef inline void drop(Node* node, unsigned candidate) noexcept nogil:
    node.ends[node.side].alive[candidate // LANES] ^= 1u << candidate % LANES
    node.left -= 1


cdef list candidates_left(Node* node):
    # Each with its job.
    cdef End* end = node.ends + node.side
    cdef int k, count = end.batches * LANES if node.left else 0
    cdef const Lane* jobs = lanes_of(end.jobs)
    return [(k, jobs[k]) for k in range(count) if end.alive[k // LANES] >> k % LANES & 1]
