"""Calls other solvers in their own environment, and checks their answers with our arithmetic."""

import json
import os
import subprocess
from pathlib import Path
from typing import NamedTuple

import planifier as pf

_HERE = Path(__file__).parent
_PYTHON = _HERE.parent / ".venv-peers" / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


class Answer(NamedTuple):
    makespan: float | None  # None: the peer found no sequence in time
    seconds: float


def why_missing(package: str) -> str | None:
    """The reason why a peer cannot run, or None if it can."""
    if not _PYTHON.exists():
        return "there is no .venv-peers (see benchmarks/requirements-peers.txt)"
    if subprocess.run([_PYTHON, "-c", f"import {package}"], capture_output=True).returncode:
        return f"{package} does not import in .venv-peers (see benchmarks/requirements-peers.txt)"
    return None


def ask(peer: str, shop: pf.Instance, seconds: float = 0.0) -> Answer:
    request = json.dumps({"peer": peer, "times": shop.ticks.tolist(), "seconds": seconds})
    command = [_PYTHON, _HERE / "peer_worker.py"]
    reply = json.loads(
        subprocess.run(command, input=request, stdout=subprocess.PIPE, text=True, check=True).stdout
    )
    makespan = None if reply["order"] is None else pf.evaluate(shop, reply["order"]).indicators.makespan
    return Answer(makespan, reply["seconds"])
