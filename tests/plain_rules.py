"""Slow, obvious versions of every objective and rule. They share no code with the package."""

from itertools import permutations


def starts(shop, order):
    """By job. `shop` has the keyword arguments of an Instance."""
    m, found, before = len(shop["times"][0]), {}, None
    free = shop.get("ready", [0] * m)
    for job in order:
        times = shop["times"][job]
        ready = [at + wait for at, wait in zip(free, setups(shop, before, job), strict=True)]
        if before is None and "first_setups" in shop:
            ready = [ready[k] + shop["first_setups"][job][k] for k in range(m)]
        first = max(ready[0], shop["release"][job] if "release" in shop else 0)
        if shop["flow"] == "no-wait":
            first = max(first, *(ready[k] - sum(times[:k]) for k in range(m)))
        begin = [first]
        for k in range(1, m):
            begin.append(max(ready[k], begin[-1] + times[k - 1]))
        free = [begin[k] + times[k] for k in range(m)]
        if shop["flow"] == "blocking":
            free[:-1] = begin[1:]
        found[job], before = begin, job
    return found


def setups(shop, before, job):
    """On each machine."""
    if "setups" in shop and not isinstance(shop["setups"][0][0], list):
        return shop["setups"][job]
    if "setups" in shop and before is not None:
        return [machine[before][job] for machine in shop["setups"]]
    return [0] * len(shop["times"][job])


def value(shop, order):
    ends = {job: row[-1] + shop["times"][job][-1] for job, row in starts(shop, order).items()}
    if shop["objective"] == "makespan":
        return max(ends.values())
    ones, zeros = [1] * len(shop["times"]), [0] * len(shop["times"])
    weights = shop.get("weights", ones)
    if shop["objective"] == "flowtime":
        return sum(weights[job] * (ends[job] - shop.get("release", zeros)[job]) for job in ends)
    return sum(weights[job] * max(0, ends[job] - shop["due"][job]) for job in ends)


def optimum(shop, first=()):
    rest = [job for job in range(len(shop["times"])) if job not in first]
    return min(value(shop, [*first, *order]) for order in permutations(rest))
