import gc
import os
import signal

import pytest
import warm_python
from hypothesis import settings

from pfsp_bench.experiment.execution.cores import available_cores

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # idle threads would spin in every process
gc.set_threshold(50_000)  # as the command does
signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job starts with it ignored
pytest.register_assert_rewrite("support")
settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_auto_num_workers():
    return available_cores() + 1  # some tests mostly wait


@pytest.fixture(scope="session", autouse=True)
def warm_pythons():
    with warm_python.servers():
        yield


@pytest.fixture
def no_pictures(monkeypatch):
    """For a test of a report's text. The plots are made, but not drawn into their files."""
    monkeypatch.setattr("pfsp_bench.report.page.save", warm_python.save_nothing)
    monkeypatch.setenv("NO_PICTURES", "1")


@pytest.fixture
def write(tmp_path):
    """Writes a file in the test's folder, and gives its path."""

    def write(name, content):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write
