"""The built-in algorithms, by name. Each is one module, and knows only a shop's numbers."""

from pfsp_bench.algorithms.auto import Auto
from pfsp_bench.algorithms.base.algorithm import Algorithm
from pfsp_bench.algorithms.beam import BeamSearch
from pfsp_bench.algorithms.cds import Cds
from pfsp_bench.algorithms.exact import Exact
from pfsp_bench.algorithms.ga import Genetic
from pfsp_bench.algorithms.hh_rebuilt import RebuiltHybrid
from pfsp_bench.algorithms.ig import IteratedGreedy
from pfsp_bench.algorithms.ls import LocalSearch
from pfsp_bench.algorithms.neh import Neh
from pfsp_bench.algorithms.palmer import Palmer
from pfsp_bench.algorithms.ra import RapidAccess
from pfsp_bench.algorithms.sa import Annealing
from pfsp_bench.algorithms.tabu import Tabu
from pfsp_bench.algorithms.tsab import Tsab

BUILT_IN: dict[str, type[Algorithm]] = {
    "auto": Auto,
    "ig": IteratedGreedy,
    "beam": BeamSearch,
    "exact": Exact,
    "ls": LocalSearch,
    "hh-rebuilt": RebuiltHybrid,
    "tabu": Tabu,
    "tsab": Tsab,
    "sa": Annealing,
    "ga": Genetic,
    "neh": Neh,
    "cds": Cds,
    "ra": RapidAccess,
    "palmer": Palmer,
}
