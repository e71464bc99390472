"""Parts of the search tree of the plain makespan, and an exact search that goes through them."""

from pfsp_bench.kernels import vector
from pfsp_bench.kernels.interface import FRONT, Ints, Monitor, Part

MOST_JOBS = 800  # the search keeps a table of all jobs for each depth


def whole_tree(n_jobs: int) -> Part:
    return Part((), FRONT, tuple(range(n_jobs)))


def progress_of(
    search: "vector.PartSearch", part: Part, n_jobs: int
) -> tuple[dict[Part, int], list[Part]]:
    """The part, divided into those that the search has finished, with their nodes, and the rest."""
    if not (levels := search.levels()):
        return {part: search.visited()}, []
    finished, rest = {}, []
    path, jobs, unplaced = part.path, set(part.jobs), set(range(n_jobs))
    unplaced -= {job for _, job in path}
    for side, job, waiting, nodes in levels:
        if done := jobs - {job, *waiting}:
            finished[Part(path, side, tuple(sorted(done)))] = nodes
        if waiting:
            rest.append(Part(path, side, tuple(sorted(waiting))))
        path, unplaced = (*path, (side, job)), unplaced - {job}
        jobs = unplaced
    return finished, rest


class SearchByParts:
    """Visits every order below a cutoff. It can be stopped, shared out and run again."""

    def __init__(self, times: Ints, cutoff: int, parts: list[Part] | None = None) -> None:
        self._times, self._cutoff = times, cutoff
        self._parts = [whole_tree(len(times))] if parts is None else parts  # the last is next
        self._search: vector.PartSearch | None = None  # of the last

    def run(self, monitor: Monitor) -> None:
        while self._parts:
            self._cutoff = int(min(self._cutoff, monitor.value))
            if not self._search:
                self._search = vector.PartSearch(self._times, self._cutoff, self._parts[-1])
                monitor.count(20_000 + 10 * self._times.size, 0, 0)
            self._search.run(monitor)
            self._search = None
            self._parts.pop()

    def split(self) -> "SearchByParts":
        """Hand every other job that is left to a new search. The two do this one's work."""
        if self._search:
            self._parts[-1:] = progress_of(self._search, self._parts[-1], len(self._times))[1]
            self._search = None
        halves: tuple[list[Part], list[Part]] = [], []
        dealt = 0
        for part in self._parts:
            for turn in 0, 1:
                if jobs := part.jobs[turn::2]:
                    halves[(dealt + turn) % 2].append(part._replace(jobs=jobs))
            dealt += len(part.jobs)
        self._parts = halves[0]
        return SearchByParts(self._times, self._cutoff, halves[1])
