"""Calls other solvers: Python packages in an environment of their own, and compiled rivals."""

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
    reply = json.loads(script("peer_worker.py", request))
    makespan = None if reply["order"] is None else pf.evaluate(shop, reply["order"]).indicators.makespan
    return Answer(makespan, reply["seconds"])


def pyjobshop_under_rules(shop: pf.Instance, seconds: float) -> float | None:
    return json.loads(script("rules_peer.py", json.dumps([shop.to_data(), seconds])))


def rival(program: str, shop: pf.Instance, seconds: float, kind: str = "") -> int:
    """The value printed by a program that reads `[kind] n m seconds times [due dates] [setups]`."""
    words = [kind, shop.n, shop.m, seconds, *shop.ticks.ravel(), *(shop.due or ())]
    if shop.shop.setups is not None:
        words += shop.shop.setups.ravel().tolist()
    return int(output([program], " ".join(map(str, words))).split()[0])


def script(name: str, text: str) -> str:
    """What a script of this folder prints in the peers' environment."""
    return output([_PYTHON, _HERE / name], text)


def output(command: list[str | Path], text: str) -> str:
    return subprocess.run(command, input=text, stdout=subprocess.PIPE, text=True, check=True).stdout
