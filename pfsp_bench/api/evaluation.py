"""What an order gives, in the instance's units."""

from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pfsp_bench.instance import Instance, named_shop_of, shop_of
from pfsp_bench.problem.evaluation import makespan_ticks, makespans_ticks, timetable, value_ticks
from pfsp_bench.problem.orders import checked_order, job_array

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Schedule(NamedTuple):
    """When each job starts and ends on each machine. Both arrays are indexed as the times are."""

    start: NDArray[Any]
    end: NDArray[Any]


def evaluate(instance: Instance, order: ArrayLike) -> float:
    """The order's value under the instance's objective. An int if all that matters is whole."""
    shop = shop_of(instance)
    value: float = shop.value_in_units(value_ticks(shop, order))
    return value


def makespan(instance: Instance, order: ArrayLike) -> float:
    """When the last job of the order leaves the last machine. An int if the times are whole."""
    shop = shop_of(instance)
    value: float = shop.in_units(makespan_ticks(shop, order))
    return value


def makespans(instance: Instance, orders: ArrayLike) -> NDArray[Any]:
    """The makespan of each row of an (orders, jobs) array."""
    shop = shop_of(instance)
    return np.asarray(shop.in_units(makespans_ticks(shop, job_array(orders, 2))))


def schedule(instance: Instance, order: ArrayLike) -> Schedule:
    """The earliest start and end of every operation under the order."""
    shop = shop_of(instance)
    jobs = checked_order(order, shop.n_jobs)
    times, by_job = timetable(shop, jobs), np.argsort(jobs)
    return Schedule(shop.in_units(times.start[by_job]), shop.in_units(times.end[by_job]))


def gantt(instance: Instance, order: ArrayLike) -> "Figure":
    """The order's schedule as a Matplotlib figure, which a notebook shows and `savefig` saves."""
    from pfsp_bench.report.plots.gantt import draw_gantt
    from pfsp_bench.report.plots.style import style

    shop = named_shop_of(instance)
    with style():
        return draw_gantt(shop, checked_order(order, shop.n_jobs), shop.name)
