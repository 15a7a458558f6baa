"""Earlier commits of this project, and `best` as they had it."""

import json
import subprocess
import sys
import tarfile
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from io import BytesIO
from pathlib import Path
from typing import Any

import planifier as pf

_SOLVE = """
import inspect, json, sys, planifier as pf
shop, goal, seconds = json.load(sys.stdin)
known = {*inspect.signature(pf.Instance).parameters, *inspect.signature(pf.solve).parameters}
can = known >= {*shop, *goal}
print(json.dumps(pf.solve(pf.Instance(**shop), "best", 0, seconds, **goal).sequence if can else None))
"""


@contextmanager
def checkouts(commits: list[str], part: str = "planifier") -> Iterator[list[Path]]:
    """A folder for each commit, with that part of the project in it; "." is all of it."""
    with tempfile.TemporaryDirectory() as temporary:
        folders = [Path(temporary, str(k)) for k in range(len(commits))]
        for commit, folder in zip(commits, folders, strict=True):
            archive = subprocess.check_output(["git", "archive", commit, part], cwd=Path(__file__).parents[1])
            with tarfile.open(fileobj=BytesIO(archive)) as files:
                files.extractall(folder, filter="data")
        yield folders


def value_there(checkout: Path, arguments: dict[str, Any], objective: str, seconds: float) -> float | None:
    """None if that commit lacks one of the arguments of `Instance`, or objectives. Any failure is raised."""
    goal = {} if objective == "makespan" else {"objective": objective}
    request = json.dumps([arguments, goal, seconds], default=lambda array: array.tolist())
    reply = subprocess.check_output([sys.executable, "-c", _SOLVE], cwd=checkout, input=request, text=True)
    sequence = json.loads(reply)
    return None if sequence is None else pf.evaluate(pf.Instance(**arguments), sequence).value(objective)
