# Without waiting or release dates, the makespan is the length of a tour through the jobs and one
# more city, "no job". This is the branch and bound of Carpaneto and Toth (1980) for such tours.
#
# A node's bound is its cheapest assignment of a next city to each, which may form several cycles.
# Its children each forbid one arc of the shortest cycle, and fix the arcs before that one. At every
# node the cycles are also patched into a tour (Karp 1979), which is nearly always close to the
# best.
#
# Needs core/arena.pxi (Arena), core/work_counter.pxi (WorkCounter), core/shop.pxi (Shop).
cimport cython
from libc.stdint cimport INT64_MAX, int64_t
from libc.string cimport memcpy, memset
from orders cimport copy_jobs

cdef int64_t FORBIDDEN = INT64_MAX // 4


@cython.final
cdef class Assignment:
    """A node. The reduced length of an arc is its length less the prices of its two ends."""

    cdef Arena arena
    cdef int64_t length
    cdef int64_t* prices  # (2, cities): of leaving, and of arriving
    cdef int* next_of
    cdef char* is_fixed  # by the city that the arc leaves
    cdef Assignment parent
    cdef int barred_from, barred_to  # the arc that this node forbids, beside its parent's

    def __cinit__(self, size_t cities, Assignment parent):
        self.arena, self.parent = Arena(), parent
        self.prices = <int64_t*>self.arena.take(cities, 2 * sizeof(int64_t) + sizeof(int) + 1)
        self.next_of = <int*>(self.prices + 2 * cities)
        self.is_fixed = <char*>(self.next_of + cities)
        if parent is not None:
            memcpy(self.prices, parent.prices, cities * (2 * sizeof(int64_t) + sizeof(int) + 1))
            self.length = parent.length

    def __lt__(self, Assignment other):
        return self.length < other.length


@cython.final
cdef class TourSearch:
    """Visits every tour that is shorter than a cutoff. It can be stopped, and run again."""

    cdef object matrix
    cdef Shop shop  # its "times" are the lengths of the arcs
    cdef Shop jobs  # only for the size of an order
    cdef int cities
    cdef int64_t* lengths  # with the arcs that the present node forbids at FORBIDDEN
    cdef int64_t cutoff
    cdef list open_nodes  # the last is next
    cdef Assignment root
    cdef int assigned  # cities of the root
    cdef int64_t work
    cdef int64_t* distance  # scratch by city, as are the rest
    cdef int* previous
    cdef int* via
    cdef int* waiting
    cdef int* tour
    cdef int* cycle_of

    def __cinit__(self, matrix, cutoff):
        cdef Shop shop = Shop(matrix)
        cdef int city, cities = shop.n
        if cities < 2 or shop.m != cities:
            raise ValueError("the lengths must be a square of two cities or more")
        self.matrix, self.shop, self.jobs, self.cities = matrix, shop, Shop(matrix[1:, :1]), cities
        self.cutoff, self.open_nodes = min(cutoff, FORBIDDEN // 4), []
        self.lengths = <int64_t*>shop.arena.take(<size_t>cities * cities, sizeof(int64_t))
        memcpy(self.lengths, shop.times, <size_t>cities * cities * sizeof(int64_t))
        self.distance = <int64_t*>shop.arena.take(cities, sizeof(int64_t))
        self.previous, self.via, self.waiting = shop.new_order(), shop.new_order(), shop.new_order()
        self.tour, self.cycle_of = shop.new_order(), shop.new_order()
        self.root = Assignment(cities, None)
        for city in range(cities):
            self.lengths[<size_t>city * cities + city] = FORBIDDEN
            self.root.next_of[city] = -1

    def bound(self):
        """No tour that this search has yet to visit is shorter."""
        if self.assigned < self.cities:
            return 0
        return (<Assignment>min(self.open_nodes)).length if self.open_nodes else self.cutoff

    def run(self, monitor):
        """Search on. If this returns, no tour is below the cutoff, or below the monitor's best."""
        cdef WorkCounter counter = WorkCounter(monitor, self.jobs)
        try:
            while self.assigned < self.cities:
                self.assign(self.root, self.assigned, FORBIDDEN // 2)
                self.assigned += 1
                if self.assigned == self.cities:
                    self.open_nodes.append(self.root)
                self.charge(counter)
            while self.open_nodes:
                self.visit(self.open_nodes.pop(), counter)
                self.charge(counter)
        finally:
            counter.settle()

    def split(self):
        """Hand every other open node to a new search. The two do this one's work."""
        cdef TourSearch other = TourSearch(self.matrix, self.cutoff)
        other.assigned = self.cities
        other.open_nodes, self.open_nodes = self.open_nodes[1::2], self.open_nodes[::2]
        return other

    cdef int charge(self, WorkCounter counter) except -1:
        work, self.work = self.work + 200, 0
        return counter.spend(work)

    cdef int visit(self, Assignment node, WorkCounter counter) except -1:
        self.cutoff = min(self.cutoff, counter.best)
        if node.length >= self.cutoff:
            return 0
        cdef int64_t length
        with nogil:
            length = self.patch(node)
        self.cutoff = min(self.cutoff, length)
        children = self.children(node) if node.length < self.cutoff else []
        self.open_nodes += sorted(children, reverse=True)
        cdef int k, city = self.cities - 1  # "no job"
        for k in range(self.cities - 1):
            city = self.tour[city]
            self.waiting[k] = city
        return counter.offer(self.waiting, length)

    cdef list children(self, Assignment node):
        cdef list children = []
        cdef Assignment child
        cdef int first = self.shortest_cycle(node), city = first, earlier
        self.bar(node, True)
        while True:
            if not node.is_fixed[city]:
                child = Assignment(self.cities, node)
                child.barred_from, child.barred_to = city, node.next_of[city]
                earlier = first
                while earlier != city:
                    child.is_fixed[earlier], earlier = True, node.next_of[earlier]
                child.next_of[city] = -1
                self.bar_arc(child, True)
                with nogil:
                    self.assign(child, city, self.cutoff - node.length)
                self.bar_arc(child, False)
                if child.length < self.cutoff:
                    children.append(child)
            city = node.next_of[city]
            if city == first:
                break
        self.bar(node, False)
        return children

    cdef void bar(self, Assignment node, bint is_barred) noexcept:
        while node.parent is not None:
            self.bar_arc(node, is_barred)
            node = node.parent

    cdef inline void bar_arc(self, Assignment node, bint is_barred) noexcept:
        cdef size_t arc = <size_t>node.barred_from * self.cities + node.barred_to
        self.lengths[arc] = FORBIDDEN if is_barred else self.shop.times[arc]

    cdef void assign(self, Assignment node, int start, int64_t room) noexcept nogil:
        # Gives `start` a next city by the shortest augmenting path (Dijkstra on reduced lengths).
        # If that adds `room` or more, the node's length becomes FORBIDDEN.
        cdef int cities = self.cities, city, k, nearest, count = 0, left, end = 0
        cdef int64_t* leaving = node.prices
        cdef int64_t* arriving = node.prices + cities
        cdef int64_t reached = 0, through, base
        cdef const int64_t* row
        for city in range(cities):
            self.previous[city] = -1
        for city in range(cities):
            if node.next_of[city] >= 0:
                self.previous[node.next_of[city]] = city
        for city in range(cities):
            if self.previous[city] < 0 or not node.is_fixed[self.previous[city]]:
                self.waiting[count], self.distance[city] = city, FORBIDDEN
                count += 1

        city, left = start, count
        while city >= 0:
            row, base = self.lengths + <size_t>city * cities, reached - leaving[city]
            reached, nearest = INT64_MAX, 0
            for k in range(left):
                end = self.waiting[k]
                through = base + row[end] - arriving[end]
                if through < self.distance[end]:
                    self.distance[end], self.via[end] = through, city
                through = self.distance[end]
                if through < reached or (through == reached and self.previous[end] < 0):
                    reached, nearest = through, k
            self.work += 2 * left
            if reached >= room:
                node.length = FORBIDDEN
                return
            left -= 1
            end = self.waiting[nearest]
            self.waiting[nearest], self.waiting[left] = self.waiting[left], end
            city = self.previous[end]

        node.length += reached
        leaving[start] += reached
        for k in range(left + 1, count):
            city = self.waiting[k]
            arriving[city] -= reached - self.distance[city]
            leaving[self.previous[city]] += reached - self.distance[city]
        city = -1
        while city != start:
            city = self.via[end]
            node.next_of[city], end = end, node.next_of[city]

    cdef int shortest_cycle(self, Assignment node) noexcept nogil:
        # A city of the cycle with the fewest arcs that are not fixed.
        cdef int first, city, count, best = 0, fewest = self.cities + 1
        memset(self.cycle_of, 0, self.cities * sizeof(int))
        for first in range(self.cities):
            city, count = first, 0
            if self.cycle_of[first]:
                continue
            while not self.cycle_of[city]:
                self.cycle_of[city], count = True, count + (not node.is_fixed[city])
                city = node.next_of[city]
            if count < fewest:
                best, fewest = first, count
        return best

    cdef int64_t patch(self, Assignment node) noexcept nogil:
        # Joins the shortest cycle to another by the cheapest exchange of two arcs, until one is
        # left.
        cdef int* tour = self.tour
        cdef const int64_t* lengths = self.shop.times
        cdef Py_ssize_t cities = self.cities, one, other, best_one = 0, best_other = 0
        cdef int64_t added, least, length = node.length
        cdef int first, size
        copy_jobs(tour, node.next_of, cities)
        while True:
            first = self.mark_cycles(&size)
            if size == cities:
                return length
            least, one = INT64_MAX, first
            while size:
                for other in range(cities):
                    added = (
                        lengths[one * cities + tour[other]] + lengths[other * cities + tour[one]]
                        - lengths[one * cities + tour[one]] - lengths[other * cities + tour[other]]
                    )
                    if added < least and self.cycle_of[other] != first:
                        least, best_one, best_other = added, one, other
                self.work += 4 * cities
                one, size = tour[one], size - 1
            tour[best_one], tour[best_other] = tour[best_other], tour[best_one]
            length += least

    cdef int mark_cycles(self, int* least) noexcept nogil:
        # Names each cycle of `tour` by its first city. Returns the shortest, and gives its size.
        cdef int first, city, size, shortest = 0
        memset(self.cycle_of, 255, self.cities * sizeof(int))
        least[0] = self.cities + 1
        for first in range(self.cities):
            city, size = first, 0
            while self.cycle_of[city] < 0:
                self.cycle_of[city], size = first, size + 1
                city = self.tour[city]
            if 0 < size < least[0]:
                shortest, least[0] = first, size
        return shortest


def cheapest_assignment(matrix):
    """Each city's next one, which may give several cycles, and the work that it took."""
    cdef TourSearch search = TourSearch(matrix, 0)
    cdef int city
    with nogil:
        for city in range(search.cities):
            search.assign(search.root, city, FORBIDDEN // 2)
    return [search.root.next_of[city] for city in range(search.cities)], search.work
