"""Slow, obvious versions of what the kernels compute. They share no code with the package."""

from itertools import permutations


def appended(free_at, job_times):
    """When each machine is free again after one more job."""
    done, after = 0, []
    for free, time in zip(free_at, job_times, strict=True):
        done = (done if done > free else free) + time
        after.append(done)
    return after


def ends(times, order):
    free_at, rows = [0] * len(times[0]), {}
    for job in order:
        free_at = rows[job] = appended(free_at, times[job])
    return rows


def makespan(times, order):
    free_at = [0] * len(times[0])
    for job in order:
        free_at = appended(free_at, times[job])
    return free_at[-1]


def optimum(times):
    """Of all orders, each made by appending to a shorter one."""

    def best(free_at, jobs):
        values = (best(appended(free_at, times[job]), jobs - {job}) for job in jobs)
        return min(values, default=free_at[-1])

    return best([0] * len(times[0]), set(range(len(times))))


def moved(order, source, target):
    rest = order[:source] + order[source + 1 :]
    return [*rest[:target], order[source], *rest[target:]]


def insertions(order, source):
    return [moved(order, source, target) for target in range(len(order)) if target != source]


def reorderings(order, start, size):
    blocks = list(permutations(order[start : start + size]))[1:]
    return [[*order[:start], *block, *order[start + size :]] for block in blocks]


class Random:
    """SplitMix64."""

    def __init__(self, seed):
        self.state = seed

    def bits(self):
        z = self.state = (self.state + 0x9E3779B97F4A7C15) % 2**64
        z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9 % 2**64
        z = (z ^ z >> 27) * 0x94D049BB133111EB % 2**64
        return z ^ z >> 31

    def below(self, limit):
        return self.bits() % limit

    def unit(self):
        return (self.bits() >> 11) / 2**53

    def shuffled(self, jobs):
        jobs = list(jobs)
        for last in reversed(range(1, len(jobs))):
            other = self.below(last + 1)
            jobs[last], jobs[other] = jobs[other], jobs[last]
        return jobs


def descend(shop, order, k1, pivot, scan, value):
    def choose(neighbours):
        current = value(shop, order)
        better = (each for each in neighbours if value(shop, each) < current)
        if pivot == "best-position":
            return min(better, key=lambda each: value(shop, each), default=None)
        return next(better, None)

    n, first = len(order), 0
    while True:
        for source in [*range(first, n), *range(first)]:
            if better := choose(insertions(order, source)):
                first = (source + 1) % n if scan == "circular" else 0
                break
        else:
            blocks = (choose(reorderings(order, start, k1)) for start in range(n - k1 + 1))
            better = next(filter(None, blocks), None)
        if not better:
            return order
        order = better


def local_search(
    shop,
    seed,
    max_descents,
    k1=4,
    k2=6,
    c1=5,
    pivot="first",
    scan="restart",
    accept="always",
    value=makespan,
):
    n, random = len(shop["times"] if isinstance(shop, dict) else shop), Random(seed)
    order, optima = random.shuffled(range(n)), []
    for _ in range(max_descents):
        order = descend(shop, order, k1, pivot, scan, value)
        optima.append(order)
        if accept == "better":
            order = min(reversed(optima), key=lambda each: value(shop, each))
        if random.below(2) == 0:
            for _ in range(c1):
                order = moved(order, random.below(n), random.below(n))
        else:
            size = min(k2, n)
            start = random.below(n - size + 1)
            order = (
                order[:start] + random.shuffled(order[start : start + size]) + order[start + size :]
            )
    return min(optima, key=lambda each: value(shop, each))


def neh(times):
    order = []
    for job in sorted(range(len(times)), key=lambda job: -sum(times[job])):
        longer = ([*order[:k], job, *order[k:]] for k in range(len(order) + 1))
        order = min(longer, key=lambda each: makespan(times, each))
    return order


def johnson(pairs):
    jobs = range(len(pairs))
    early = sorted((j for j in jobs if pairs[j][0] < pairs[j][1]), key=lambda j: pairs[j][0])
    return early + sorted((j for j in jobs if j not in early), key=lambda j: -pairs[j][1])
