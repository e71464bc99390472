"""One exact search with a fixed cutoff, in pieces that several cores can share."""

from functools import partial

from pfsp_bench.algorithms.base.monitor import SearchMonitor
from pfsp_bench.algorithms.base.thread_team import ThreadTeam
from pfsp_bench.kernels.interface import Search

_PIECES_A_CORE = 8  # so that a core whose piece ends early has others to take
_LEAST_SLICE = 200_000  # work; less would mostly be spent in Python
_MOST_SLICE = 20_000_000  # more would leave cores waiting at the end of a round


class Attempt:
    """If it finishes without finding an order below its cutoff, the cutoff is a lower bound."""

    def __init__(self, search: Search, cutoff: int, expected_work: int) -> None:
        self.cutoff = cutoff
        self.work = 0
        self._expected_work = expected_work
        self._pieces: list[Search] = [search]

    @property
    def is_finished(self) -> bool:
        return not self._pieces

    def run_round(self, monitor: SearchMonitor, team: ThreadTeam) -> None:
        """Give each piece a slice of work. Slices grow, so that an easy attempt ends at once."""
        if team.size > 1 and self.work:
            self._split(_PIECES_A_CORE * team.size)
        pieces = self._pieces.copy()
        # The first slice is short, since one piece is all that there is to share.
        so_far = self.work + self._expected_work if self.work else 0
        work = min(max(_LEAST_SLICE, so_far // (8 * len(pieces))), _MOST_SLICE)
        parts = [monitor.fork(min(work, monitor.work_left)) for _ in pieces]
        try:
            team.run([partial(self._run_piece, piece) for piece in pieces], parts)
        finally:
            for part in parts:
                monitor.merge(part)
                self.work += part.work

    def _run_piece(self, piece: Search, part: SearchMonitor) -> None:
        piece.run(part)
        self._pieces.remove(piece)  # not reached if the part stopped it

    def _split(self, count: int) -> None:
        """Halve the pieces in turn. Having outlasted a slice is the best sign that one is large."""
        while len(self._pieces) < count:
            self._pieces += [piece.split() for piece in self._pieces[: count - len(self._pieces)]]
