"""Sharing a build's work among the cores.

Every process, this one too, takes the next job from one counter as it comes free. On Linux the others are
forks, which have the jobs and their solids already. Elsewhere they are spawned at the start, load the CAD
kernel meanwhile, and get the jobs as a pickle. Both need a process whose threads and main module are known,
so work is shared only if the command line allows it.
"""

import ctypes
import gc
import multiprocessing
import os
import pickle
import signal
import sys
import traceback
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from functools import lru_cache
from multiprocessing.connection import Connection
from threading import Event
from typing import Any, TypeVar

from threadpoolctl import ThreadpoolController

from sparsmith.design.units import System, system, using
from sparsmith.errors import GeometryError

T = TypeVar("T")
Job = Callable[[], Any]

_MOST_PROCESSES = 4
_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD = -1, -3
_FORKS = sys.platform == "linux"
_allowed = False
_crew: "_Crew | None" = None


@lru_cache(maxsize=1)
def _thread_pools(modules: int) -> ThreadpoolController:
    """Finding the loaded libraries is slow, so it is done again only when the count of `modules` changes."""
    return ThreadpoolController()


def _threaded() -> ThreadpoolController:
    """Those with more than one thread. After a fork, any setting starts threads that spin for a while."""
    pools = _thread_pools(len(sys.modules)).select(user_api="blas")
    return pools.select(filepath=[each.filepath for each in pools.lib_controllers if each.num_threads != 1])


@contextmanager
def one_thread() -> Iterator[None]:
    """Holds the linear algebra that is loaded to one thread, and then gives the caller's setting back.

    The matrices are small: more threads gain nothing, and fight with those of any other process.
    """
    with _threaded().limit(limits=1):
        yield


def allow() -> None:
    """Declare that this process runs one command and nothing else."""
    global _allowed
    _allowed = True
    # The variable is for scipy's own copy of the library, which would start its threads as it is loaded.
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    _threaded().limit(limits=1)
    # A command makes little cyclic rubbish, and looking for it among the libraries' objects is slow.
    gc.set_threshold(100_000, 20, 100)
    # By default glibc hands each large array back to the system, and pays for every page again.
    if sys.platform == "linux" and (mallopt := getattr(ctypes.CDLL(None), "mallopt", None)):
        mallopt(_M_TRIM_THRESHOLD, 1 << 26)
        mallopt(_M_MMAP_THRESHOLD, 1 << 25)


def _count() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(cores, _MOST_PROCESSES) if _allowed else 1


def _pickled(content: object) -> bytes | None:
    """None if it holds what cannot be sent, as another package's family may."""
    import cloudpickle

    try:
        return bytes(cloudpickle.dumps(content))
    except Exception:
        return None


class _Queue:
    """How many jobs are `taken`, and how many of those `from_the_end`, as all processes see it."""

    def __init__(self, context: Any) -> None:
        self.taken, self.from_the_end = context.Value("q", 0), context.RawValue("q", 0)

    def take(self, total: int, backwards: bool) -> int:
        """The number of a job, or `total` if none is left."""
        with self.taken.get_lock():
            if self.taken.value >= total:
                return total
            self.taken.value += 1
            self.from_the_end.value += backwards
            return int((total if backwards else self.taken.value - 1) - self.from_the_end.value)

    def work(self, jobs: Sequence[Job], number: int, backwards: bool = False) -> dict[int, Any]:
        """The results of job `number` and of those that this process takes after it."""
        done = {}
        while number < len(jobs):
            done[number] = jobs[number]()
            number = self.take(len(jobs), backwards)
        return done


def _traced(error: Exception) -> Exception:
    error.add_note(traceback.format_exc())
    return error


def _run(pipe: Connection, task: Callable[..., None], *arguments: object) -> None:
    """The life of any other process."""
    global _crew
    _crew = None
    allow()
    # The parent decides what an interruption means, and ends this process.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    with suppress(EOFError, ConnectionError):
        task(pipe, *arguments)


def _answer(pipe: Connection, job: Job) -> None:
    """Send the job's result or error; or nothing, for the parent to do the job itself."""
    try:
        outcome = job()
    except Exception as error:
        outcome = _traced(error)
    pipe.send_bytes(_pickled(outcome) or b"")


def _help(pipe: Connection, queue: _Queue, backwards: bool, jobs: Sequence[Job], units: System) -> None:
    try:
        with using(units), one_thread():
            pipe.send(queue.work(jobs, queue.take(len(jobs), backwards), backwards))
    except Exception as error:
        queue.taken.value = len(jobs)
        pipe.send(_traced(error))


def _serve(pipe: Connection, queue: _Queue, prepare: Job, first: bytes | None) -> None:
    """A spawned process, which says when it is ready and then helps with each list of jobs that it gets."""
    if first:
        _answer(pipe, pickle.loads(first))
    # The parent prepares too, and reports a library that does not load.
    with suppress(ImportError):
        prepare()
        pipe.send(None)
        while True:
            _help(pipe, queue, pipe.recv(), *pipe.recv())


class _Worker:
    def __init__(self, context: Any, task: Callable[..., None], *arguments: object) -> None:
        self.pipe, theirs = context.Pipe()
        self.process = context.Process(target=_run, args=(theirs, task, *arguments), daemon=True)
        self.process.start()
        theirs.close()
        self.ready = False

    def receive(self) -> bytes:
        try:
            return bytes(self.pipe.recv_bytes())
        except (EOFError, ConnectionError):
            raise GeometryError("A process of the build crashed, or ran out of memory.") from None

    def end(self) -> None:
        self.process.kill()
        self.process.join()


def _raised(outcome: Any) -> Any:
    if isinstance(outcome, Exception):
        raise outcome
    return outcome


class _Crew:
    """`total` is the count of the jobs that are being shared. `workers` are the processes now alive."""

    def __init__(self, others: int) -> None:
        self.context = multiprocessing.get_context("fork" if _FORKS else "spawn")
        self.others, self.queue, self.total = others, _Queue(self.context), 0
        self.workers: list[_Worker] = []

    def start(self, task: Callable[..., None], *arguments: object) -> _Worker:
        self.workers.append(_Worker(self.context, task, *arguments))
        return self.workers[-1]

    def end(self) -> None:
        while self.workers:
            self.workers.pop().end()

    def begin(self, prepare: Job, job: Job | None) -> Any:
        if _FORKS:
            busy = job and self.start(_answer, job)
        else:
            first = _pickled(job) if job else None
            for number in range(self.others):
                self.start(_serve, self.queue, prepare, None if number else first)
            busy = self.workers[0] if first else None
        prepare()
        message = busy.receive() if busy else b""
        if _FORKS:
            self.end()
        try:
            outcome = pickle.loads(message)
        except Exception:  # there is no answer, or none that can be read here
            return job and job()
        return _raised(outcome)

    def _forked(self, jobs: Sequence[Job], backwards: Sequence[bool]) -> dict[int, Any]:
        for each in backwards:
            self.start(_help, self.queue, each, jobs, system())
        done = self.queue.work(jobs, 0)
        for worker in self.workers:
            done |= _raised(pickle.loads(worker.receive()))
        self.end()
        return done

    def _spawned(self, jobs: Sequence[Job], backwards: Iterable[bool]) -> dict[int, Any]:
        message, over = _pickled((jobs, system())), Event()
        if message is None:
            return self.queue.work(jobs, 0)

        def engage(worker: _Worker, from_the_end: bool) -> dict[int, Any]:
            """One that is still loading joins late, and is not waited for."""
            while not worker.ready:
                if over.is_set():
                    return {}
                worker.ready = worker.pipe.poll(0.02) and bool(worker.receive())
            with suppress(ConnectionError):
                worker.pipe.send(from_the_end)
                worker.pipe.send_bytes(message)
            return dict(_raised(pickle.loads(worker.receive())))

        with ThreadPoolExecutor(_MOST_PROCESSES) as threads:
            try:
                helping = [
                    threads.submit(engage, *each) for each in zip(self.workers, backwards, strict=False)
                ]
                # A solid that has been sent differs in its last digits. With all processes on such copies,
                # the pack does not depend on which of them did what.
                done = self.queue.work(pickle.loads(message)[0], 0)
                over.set()
                return done | {number: each for answer in helping for number, each in answer.result().items()}
            except BaseException:
                over.set()
                self.end()
                raise

    def share(self, jobs: Sequence[Job], others: int, both_ends: bool) -> list[Any]:
        self.queue.taken.value, self.queue.from_the_end.value, self.total = 1, 0, len(jobs)
        backwards = [both_ends and number % 2 == 0 for number in range(self.others)]
        try:
            done = self._forked(jobs, backwards[:others]) if _FORKS else self._spawned(jobs, backwards)
        except BaseException:
            self.end()
            raise
        finally:
            self.total = 0
        return [done[number] for number in range(len(jobs))]


@contextmanager
def all_cores(prepare: Job, job: Job | None = None) -> Iterator[Any]:
    """Within it, work is shared. Gives the result of `job`, run elsewhere while this process runs `prepare`.

    `prepare` loads what the shared jobs need, and spawned processes run it too. A fork does not copy threads,
    and would wait for them in vain: so `prepare` must hold the kernel to one thread, and no job that uses
    typst may go to a fork once typst has run.
    """
    global _crew
    crew = None
    if _count() > 1:
        # A system without shared memory has no counter, and builds on one core.
        with suppress(OSError, ImportError):
            crew = _Crew(_count() - 1)
    if crew is None:
        yield job() if job else None
        return
    try:
        outcome = crew.begin(prepare, job)
        _crew = crew
        yield outcome
    finally:
        _crew = None
        crew.end()


def share(jobs: Sequence[Callable[[], T]], least_each: int = 1, *, both_ends: bool = False) -> list[T]:
    """The results of `jobs`, in order; they are started in order too, so the longest should come first.

    The first runs in this process; of the others only results come back. A further process is worth its
    start only for `least_each` jobs or more. With `both_ends`, every other process works from the last job
    backwards: neighbours then mostly run in one process, and find what it has cached.
    """
    others = min(_crew.others, len(jobs) // least_each - 1) if _crew and not _crew.total else 0
    return _crew.share(jobs, others, both_ends) if _crew and others > 0 else [job() for job in jobs]


def under_way() -> tuple[int, int] | None:
    """How many of the jobs being shared have been started, and how many there are."""
    crew = _crew
    total = crew.total if crew else 0
    return (crew.queue.taken.get_obj().value, total) if crew and total else None
