"""Turns a solver that calls back, as SciPy's do, into one that can be paused between its calls."""

import sys
from collections.abc import Callable, Generator
from queue import SimpleQueue
from threading import Thread
from typing import Any

Ask = Callable[..., Any]
STOP = object()


def questions(solve: Callable[[Ask], None]) -> Generator[tuple, Any, None]:
    """Run `solve(ask)`. Yield the arguments of each `ask`, which returns what is then sent in.

    The solver waits in a thread, and runs only while the caller waits for it. Closing or dropping
    the generator ends the thread.
    """
    asked: SimpleQueue[tuple | BaseException | None] = SimpleQueue()
    answers: SimpleQueue[Any] = SimpleQueue()

    def ask(*question: Any) -> Any:
        asked.put(question)
        if (answer := answers.get()) is STOP:
            raise GeneratorExit
        return answer

    def work() -> None:
        try:
            solve(ask)
            asked.put(None)
        except BaseException as error:  # the caller raises it, unless it has left
            asked.put(error)

    thread = Thread(target=work, daemon=True)
    try:
        thread.start()
        while (question := asked.get()) is not None:
            if isinstance(question, BaseException):
                raise question
            answers.put((yield question))
    finally:
        answers.put(STOP)
        if thread.is_alive() and not sys.is_finalizing():
            thread.join()
