"""Slow, obvious versions of the cited searches. Each yields the order after every iteration."""

import math
from itertools import count, pairwise

from plain import Random, ends, insertions, makespan, moved


def rotated(items, first):
    return items[first:] + items[:first]


def tabu(times, order, seed, pivot, shortest, longest, growth):
    n, random, past = len(order), Random(seed), []
    for step in count():
        past.append(makespan(times, order))
        forbidden = past[-(shortest + (longest - shortest) * min(step, growth) // growth) :]
        sources = rotated(list(range(n)), random.below(n))
        neighbours = [each for source in sources for each in insertions(order, source)]
        allowed = [each for each in neighbours if makespan(times, each) not in forbidden]
        better = [each for each in allowed if makespan(times, each) < past[-1]]
        if pivot == "first" and better:
            order = better[0]
        elif allowed:
            order = min(allowed, key=lambda each: makespan(times, each))
        else:
            order = moved(order, random.below(n), random.below(n))
        yield order


def annealing(times, order, seed, steps):
    n, random = len(order), Random(seed)
    mean = sum(map(sum, times)) / n / len(times[0])
    first, last = mean / 5, mean / 50
    while True:
        temperature, b = first, (first - last) / ((steps - 1) * first * last)
        for _ in range(steps):
            source = random.below(n)
            other = moved(order, source, (source + 1 + random.below(n - 1)) % n)
            increase = makespan(times, other) - makespan(times, order)
            if increase <= 0 or random.unit() < math.exp(-increase / temperature):
                order = other
            temperature /= 1 + b * temperature
            yield order
        steps *= 2


def genetic(times, order, seed, population, mutation, decay):
    """Its first order is the best of the first population."""
    n, random, rate = len(order), Random(seed), mutation
    members = [order] + [random.shuffled(order) for _ in range(population - 1)]
    tickets = [rank for rank in range(population) for _ in range(population - rank)]
    members.sort(key=lambda each: makespan(times, each))
    while True:
        parent, mate = (
            members[tickets[random.below(len(tickets))]],
            members[random.below(population)],
        )
        head = parent[: 1 + random.below(n - 1)]
        child = head + [job for job in mate if job not in head]
        if random.unit() < rate:
            child = moved(child, random.below(n), random.below(n))
        del members[-1 - random.below(population // 2)]
        members = sorted([*members, child], key=lambda each: makespan(times, each))
        values = [makespan(times, each) for each in members]
        rate = mutation if values[0] > 0.95 * sum(values) / population else rate * decay
        yield members[0]


def critical_turns(times, order):
    """The positions at which a critical path changes machines."""
    done, turns = ends(times, order), set()
    position, machine = len(order) - 1, len(times[0]) - 1
    while machine:
        above = done[order[position]][machine - 1]
        if position == 0 or above >= done[order[position - 1]][machine]:
            turns.add(position)
            machine -= 1
        else:
            position -= 1
    return turns


def tsab_moves(times, order):
    """(makespan, source, target) of each job's best move in each direction."""
    n, m, turns = len(order), len(times[0]), critical_turns(times, order)
    reach = 0 if n > 3 * m else 0.5 if n > 2 * m else 1
    blocks = list(pairwise(sorted(turns | {0, n - 1})))
    lengths = [0, *(high - low for low, high in blocks), 0]
    moves = []
    for source in range(n):
        for k, (low, high) in enumerate(blocks):
            choices = []
            if low < source <= high and low in turns:
                choices.append(range(low - int(reach * lengths[k]), low + 1))
            if low <= source < high and high in turns:
                choices.append(range(high, high + int(reach * lengths[k + 2]) + 1))
            for targets in choices:
                moves.append(
                    min((makespan(times, moved(order, source, to)), source, to) for to in targets)
                )
    return moves


def tsab(times, order, seed, tabu_pairs, landmarks, patience):
    def is_allowed(move):
        new = moved(order, *move[1:])
        return move[0] < record or not any(
            new.index(one) < new.index(other) and order.index(one) > order.index(other)
            for one, other in pairs
        )

    random, record = Random(seed), makespan(times, order)
    stack = [(order, [], [])]
    while stack:
        order, pairs, taken = stack[-1]
        for step in range(patience):
            moves = tsab_moves(times, order)
            for move in taken if step == 0 else []:
                moves[moves.index(move)] = moves[-1]
                moves.pop()
            if step == 0 and (len(taken) > 4 or not moves):
                stack.pop()
                break
            if not moves:
                break
            moves = rotated(moves, random.below(len(moves)))
            while not any(map(is_allowed, moves)):
                pairs = pairs[:-1]
            move = value, source, target = min(filter(is_allowed, moves), key=lambda each: each[0])
            if step == 0:
                taken.append(move)
            earlier = source if source < target else source - 1
            pairs = [(order[earlier], order[earlier + 1]), *pairs][:tabu_pairs]
            order = moved(order, source, target)
            yield order
            if value < record:
                record, stack = value, [*stack, (order, pairs, [])][-landmarks:]
                break
