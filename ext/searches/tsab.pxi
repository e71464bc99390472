# TSAB, the tabu search of Nowicki and Smutnicki (1996), reconstructed. docs/baselines.md says what
# is ours.
#
# A block is a run of jobs that a critical path follows on one machine, and neighbouring blocks
# share a job. No move within a block helps, so a job only moves to an end of its block or beyond.
#
# Needs core/work_counter.pxi (WorkCounter), core/sequence.pxi (FRONT, Sequence, require_room),
#   core/shop.pxi (Shop), moves/insertion.pxi (Insertions, Move).
cimport cython
from libc.stdint cimport INT64_MAX, int64_t, uint64_t
from libc.string cimport memmove
from lanes cimport LANES
from orders cimport Rng, copy_jobs, move_job, random_below

cdef enum:
    LONGEST_LIST = 64
    MOST_RETURNS = 4  # to one order
    RESTART_MOVES = 4


cdef struct Forbidden:  # the newest pairs come first. A move may not put `before` before `after`
    int count
    int before[LONGEST_LIST]
    int after[LONGEST_LIST]


cdef struct Landmark:  # an order that was the best, and the moves already taken from it
    int* jobs
    Forbidden forbidden
    int departures
    Move taken[MOST_RETURNS + 1]


@cython.final
cdef class Tsab:
    cdef Sequence order
    cdef WorkCounter counter
    cdef Insertions insertions
    cdef Rng rng
    cdef int n, list_length, most_landmarks, n_landmarks
    cdef int64_t patience, record
    cdef double reach
    cdef Forbidden forbidden
    cdef Landmark* landmarks  # the newest is the last
    cdef int* ends  # (n + 2,): block k runs from position ends[k] to ends[k + 1], with k from 1
    cdef int n_blocks
    cdef bint may_leave_first, may_leave_last  # whether it can help to pass the order's ends
    cdef int* position_of  # (n,)
    cdef Move* moves  # (2 n,): each job's best move in each direction
    cdef int n_moves

    cdef int search(self) except -1 nogil:
        # Walks on until no landmark is left to return to.
        cdef Landmark* landmark
        self.record, self.n_landmarks, self.forbidden.count = self.order.makespan(), 0, 0
        self.add_landmark()
        while self.n_landmarks:
            landmark = self.landmarks + self.n_landmarks - 1
            if landmark.departures > MOST_RETURNS:
                self.n_landmarks -= 1
                continue
            self.order.assign(landmark.jobs, self.n)
            self.forbidden = landmark.forbidden
            self.walk(landmark)
        return 0

    cdef int walk(self, Landmark* landmark) except -1 nogil:
        # Leaves the landmark by a new move, and ends at a record or when the patience runs out.
        cdef int64_t step
        cdef Move move
        for step in range(self.patience):
            self.list_moves()
            if step == 0:
                self.drop_taken_moves(landmark)
            if self.n_moves == 0:
                landmark.departures += step == 0
                return 0
            move = self.choose()
            if step == 0:
                landmark.taken[landmark.departures] = move
                landmark.departures += 1
            self.make(move)
            if move.cost < self.record:
                self.record = move.cost
                self.add_landmark()
                return 0
        return 0

    cdef void add_landmark(self) noexcept nogil:
        cdef int* spare
        if self.n_landmarks == self.most_landmarks:
            self.n_landmarks -= 1
            spare = self.landmarks[0].jobs
            memmove(self.landmarks, self.landmarks + 1, self.n_landmarks * sizeof(Landmark))
            self.landmarks[self.n_landmarks].jobs = spare
        cdef Landmark* landmark = self.landmarks + self.n_landmarks
        copy_jobs(landmark.jobs, self.order.jobs, self.n)
        landmark.forbidden, landmark.departures = self.forbidden, 0
        self.n_landmarks += 1

    cdef void find_blocks(self) noexcept nogil:
        cdef int position, entry, last = self.n - 1, machine = self.order.m - 1, count = 0
        self.order.edge(FRONT, self.n)
        for position in range(last, 0, -1):
            entry = self.order.entry_machine(position, machine)
            if position == last:
                self.may_leave_last = entry < machine
            if position == last or entry < machine:
                self.position_of[count] = position
                count += 1
            machine = entry
        self.n_blocks, self.may_leave_first = count, machine > 0
        self.ends[0] = self.ends[1] = 0  # an empty block stands at each end
        for position in range(count):
            self.ends[count + 1 - position] = self.position_of[position]
        self.ends[count + 2] = last

    cdef int list_moves(self) except -1 nogil:
        cdef int source, block = 1, end
        cdef const int* ends = self.ends
        self.find_blocks()
        self.n_moves = 0
        for source in range(self.n):
            self.position_of[self.order.jobs[source]] = source
            if source % LANES == 0:
                self.insertions.price(source, min(<int>LANES, self.n - source))
            if source > 0 and (block > 1 or self.may_leave_first):
                end = ends[block]
                self.list_best(source, end - <int>(self.reach * (end - ends[block - 1])), end)
            block += source == ends[block + 1]
            if block < self.n_blocks + self.may_leave_last:
                end = ends[block + 1]
                self.list_best(source, end, end + <int>(self.reach * (ends[block + 2] - end)))
        return 0

    cdef inline void list_best(self, int source, int low, int high) noexcept nogil:
        cdef int target, lane = source % LANES, best = low
        for target in range(low + 1, high + 1):
            if self.insertions.cost(lane, target) < self.insertions.cost(lane, best):
                best = target
        self.moves[self.n_moves] = Move(self.insertions.cost(lane, best), source, best)
        self.n_moves += 1

    cdef void drop_taken_moves(self, const Landmark* landmark) noexcept nogil:
        cdef int k, earlier
        cdef Move taken
        for earlier in range(landmark.departures):
            taken = landmark.taken[earlier]
            for k in range(self.n_moves):
                if self.moves[k].source == taken.source and self.moves[k].target == taken.target:
                    self.n_moves -= 1
                    self.moves[k] = self.moves[self.n_moves]
                    break

    cdef Move choose(self) noexcept nogil:
        # The best move that is allowed or sets a record. Failing that, the oldest pair is freed.
        cdef Move move, best = Move(INT64_MAX, 0, 0)
        cdef int k, first = random_below(&self.rng, self.n_moves)
        while True:
            for k in range(self.n_moves):
                move = self.moves[(first + k) % self.n_moves]
                if move.cost < best.cost and (move.cost < self.record or self.is_allowed(move)):
                    best = move
            if best.cost < INT64_MAX:
                return best
            self.forbidden.count -= 1

    cdef inline bint is_allowed(self, Move move) noexcept nogil:
        cdef int k, before, after
        for k in range(self.forbidden.count):
            before = self.position_of[self.forbidden.before[k]]
            after = self.position_of[self.forbidden.after[k]]
            if after == move.source < before <= move.target:
                return False
            if move.target <= after < move.source == before:
                return False
        return True

    cdef int make(self, Move move) except -1 nogil:
        # The job and the first one that it passes may not change places again for a while.
        cdef int earlier = move.source if move.source < move.target else move.source - 1
        cdef Forbidden* pairs = &self.forbidden
        pairs.count = min(pairs.count + 1, self.list_length)
        move_job(pairs.before, pairs.count - 1, 0)
        move_job(pairs.after, pairs.count - 1, 0)
        pairs.before[0], pairs.after[0] = self.order.jobs[earlier], self.order.jobs[earlier + 1]
        self.order.move(move.source, move.target)
        self.counter.iterations += 1
        self.counter.offer(self.order.jobs, move.cost)
        return self.counter.check_iterations()

    cdef void shake(self) noexcept nogil:
        cdef int source, _move
        for _move in range(RESTART_MOVES):
            source = random_below(&self.rng, self.n)
            self.order.move(source, random_below(&self.rng, self.n))


def tsab(
    times, monitor, start, uint64_t seed, *, double reach, int list_length, int landmarks,
    int64_t patience, int64_t restarts,
):
    """Search from `start`, and then `restarts` times from a shake of where it has ended."""
    if not (0 <= reach <= 1 and 0 < list_length <= LONGEST_LIST and min(landmarks, patience) > 0):
        raise ValueError("a setting of TSAB is out of its range")
    cdef Shop shop = Shop(times)
    require_room(shop, shop.longest_order, 0)
    cdef Tsab search = Tsab()
    cdef int k
    search.order, search.counter = Sequence(shop), WorkCounter(monitor, shop)
    search.rng.state = seed
    search.insertions, search.n = Insertions(search.order, search.counter), shop.n
    search.reach, search.list_length = reach, list_length
    search.most_landmarks, search.patience = landmarks, patience
    search.landmarks = <Landmark*>shop.arena.take(landmarks, sizeof(Landmark))
    for k in range(landmarks):
        search.landmarks[k].jobs = shop.new_order()
    search.ends = <int*>shop.arena.take(shop.n + 2, sizeof(int))
    search.position_of = shop.new_order()
    search.moves = <Move*>shop.arena.take(2 * shop.n, sizeof(Move))
    search.order.assign(shop.read_order(start), shop.n)
    try:
        while True:
            with nogil:
                search.search()
            if restarts <= 0:
                return
            restarts -= 1
            search.shake()
            search.counter.offer(search.order.jobs, search.order.makespan())
    finally:
        search.counter.settle()
