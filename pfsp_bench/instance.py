"""The public face of a shop. It stands above the readers, since it accepts a DataFrame."""

import copy
from collections.abc import Sequence
from typing import Any

from numpy.typing import ArrayLike, NDArray

from pfsp_bench.errors import InputError
from pfsp_bench.problem.arrays import exact_times
from pfsp_bench.problem.shop import Shop


class Instance:
    """Processing times: a (jobs, machines) array of whole or decimal numbers, none negative."""

    def __init__(
        self,
        times: ArrayLike,
        *,
        name: str = "",
        job_names: Sequence[str] | None = None,
        machine_names: Sequence[str] | None = None,
    ) -> None:
        if hasattr(times, "columns"):
            # A DataFrame may hold job numbers or due dates, which only the table reader can tell.
            from pfsp_bench.readers.formats.structured import read_frame
            from pfsp_bench.readers.reading import Options

            table = read_frame(times, Options()).shop
            ticks, decimals = table.ticks, table.decimals
            job_names = table.job_names if job_names is None else job_names
            machine_names = table.machine_names if machine_names is None else machine_names
        else:
            ticks, decimals = exact_times(times)
        self._wrap(Shop(ticks, decimals, name, job_names, machine_names))

    def _wrap(self, shop: Shop) -> None:
        self._shop = shop
        self.name, self.job_names, self.machine_names = (
            shop.name,
            shop.job_names,
            shop.machine_names,
        )
        self.n_jobs, self.n_machines = shop.n_jobs, shop.n_machines

    @property
    def times(self) -> NDArray[Any]:
        """Read-only. Integers or, if any time has decimals, the nearest floats."""
        return self._shop.times

    def __repr__(self) -> str:
        return f"<Instance {self.name or 'of'} {self.n_jobs} jobs x {self.n_machines} machines>"


def instance_of(shop: Shop) -> Instance:
    instance = Instance.__new__(Instance)
    instance._wrap(shop)
    return instance


def shop_of(instance: Instance | ArrayLike) -> Shop:
    """Enough for arithmetic. `named_shop_of` also sees names that were changed since."""
    return _as_instance(instance)._shop


def named_shop_of(instance: Instance | ArrayLike) -> Shop:
    instance = _as_instance(instance)
    shop = copy.copy(instance._shop)
    shop.name = instance.name
    shop.job_names, shop.machine_names = tuple(instance.job_names), tuple(instance.machine_names)
    return shop


def _as_instance(instance: Instance | ArrayLike) -> Instance:
    if isinstance(instance, str):
        raise InputError(f"expected an Instance, such as load({instance!r}) gives")
    return instance if isinstance(instance, Instance) else Instance(instance)
