import itertools
import multiprocessing
import os
import subprocess
import sys
import threading
import time
from functools import partial

import cadquery as cq
import pytest
from threadpoolctl import threadpool_info, threadpool_limits

from sparsmith import DesignError, Family, cores
from sparsmith.cad.sending import prepare_kernel
from sparsmith.design.units import system, using
from sparsmith.errors import GeometryError

forking = pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks")


@pytest.fixture(autouse=True)
def _two_processes(monkeypatch):
    monkeypatch.setattr(cores, "_count", lambda: 2)
    before = set(multiprocessing.active_children())
    yield
    assert set(multiprocessing.active_children()) <= before


def refuse():
    raise DesignError("key", "is wrong", "Mend it.", 5)


def wait_for(flag):
    deadline = time.monotonic() + 120
    while not flag.exists() and time.monotonic() < deadline:
        time.sleep(0.01)
    flag.unlink()


def elsewhere(job, flag):
    """The result of a job that another process must take, since this one is busy until it has."""
    return cores.share([partial(wait_for, flag), lambda: flag.touch() or job()])[1]


@forking
def test_results_come_back_in_order_from_forks(tmp_path):
    with cores.all_cores(int, os.getpid) as sizer:
        assert os.getpid() not in (sizer, elsewhere(os.getpid, tmp_path / "flag"))
        assert cores.share([partial(pow, number, 2) for number in range(7)]) == [0, 1, 4, 9, 16, 25, 36]
        assert set(cores.share([os.getpid] * 7, least_each=4)) == {os.getpid()}
        assert cores.share([cores.under_way] * 3)[0][1] == 3
    assert set(cores.share([os.getpid] * 7)) == {os.getpid()}


@forking
def test_from_both_ends_the_other_process_works_backwards(tmp_path):
    flag, order = tmp_path / "flag", itertools.count()
    jobs = [partial(wait_for, flag), flag.touch, *[order.__next__] * 3]
    with cores.all_cores(int):
        assert cores.share(jobs, both_ends=True) == [None, None, 2, 1, 0]
        assert cores.share([partial(pow, number, 2) for number in range(4)]) == [0, 1, 4, 9]


@forking
def test_an_error_or_a_crash_elsewhere_is_raised_here(tmp_path):
    with pytest.raises(DesignError, match="key = 5: is wrong"), cores.all_cores(int, refuse):
        pass
    with cores.all_cores(int):
        with pytest.raises(DesignError, match="key = 5: is wrong"):
            elsewhere(refuse, tmp_path / "flag")
        with pytest.raises(GeometryError, match="crashed"):
            elsewhere(partial(os._exit, 1), tmp_path / "flag")


@forking
def test_an_error_here_ends_the_others():
    with cores.all_cores(int), pytest.raises(DesignError):
        cores.share([refuse, partial(time.sleep, 600)])


@forking
def test_a_result_that_cannot_be_sent_is_made_here():
    with cores.all_cores(int, lambda: (os.getpid(), threading.Lock())) as (maker, _):
        assert maker == os.getpid()


def test_spawned_processes_get_solids_places_and_units_as_on_windows_and_macos(tmp_path, monkeypatch):
    monkeypatch.setattr(cores, "_FORKS", False)
    monkeypatch.setattr(cq.Shape, "_entities", cq.Shape._entities)
    flag, lock = tmp_path / "flag", threading.Lock()
    block = cq.Solid.makeBox(2, 4, 6)
    place = cq.Location((10, 0, 0)) * cq.Location((0, 0, 0), (0, 0, 1), 90)

    def measure():
        return os.getpid(), system(), block.Volume(), *block.moved(place).Center().toTuple()

    with cores.all_cores(prepare_kernel, os.getpid) as sizer, using("inch"):
        assert sizer != os.getpid()
        assert elsewhere(measure, flag) == pytest.approx((sizer, "inch", 48, 8, 1, 3), abs=1e-9)
        assert cores.share([partial(pow, number, 2) for number in range(7)]) == [0, 1, 4, 9, 16, 25, 36]
        assert cores.share([lambda: (os.getpid(), lock.locked())] * 2) == [(os.getpid(), False)] * 2
        with pytest.raises(DesignError, match="key = 5: is wrong"):
            elsewhere(refuse, flag)


def test_the_linear_algebra_has_one_thread_in_a_stage_and_the_callers_setting_after_it(monkeypatch):
    def counts(*_):
        return {pool["num_threads"] for pool in threadpool_info() if pool["user_api"] == "blas"}

    monkeypatch.setattr("sparsmith.family.resolve_name", lambda name: counts)
    with threadpool_limits(2):
        assert Family("bar", None, "bar").run("sizing:size", None) == {1}
        assert counts() == {2}


def test_a_commands_own_process_keeps_one_thread_in_libraries_that_it_loads_later():
    code = (
        "from sparsmith import cores; cores.allow(); import scipy.linalg, threadpoolctl;"
        "print({p['num_threads'] for p in threadpoolctl.threadpool_info() if p['user_api'] == 'blas'})"
    )
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "{1}\n"
