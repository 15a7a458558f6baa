"""The workspace file: instance, settings and result sequences, as JSON with a format version."""

import json
from collections.abc import Mapping
from typing import Any, NamedTuple

from pages.state.workspace import MAX_SEED, OWN, TIME_LIMITS, Settings
from planifier import InputError, Instance, Result
from planifier.limits import MAX_FILE_BYTES
from planifier.methods import METHODS
from planifier.solver import given

FORMAT = "planifier-workspace"
VERSION = 1


class Saved(NamedTuple):
    instance: Instance
    settings: Settings
    results: dict[str, Result]


def is_workspace(data: bytes) -> bool:
    return data.lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"{") and f'"{FORMAT}"'.encode() in data


def save(instance: Instance, settings: Settings, results: Mapping[str, Result]) -> bytes:
    document = {
        "format": FORMAT,
        "version": VERSION,
        "instance": instance_fields(instance),
        "settings": vars(settings),
        "results": [
            {"method": key, "sequence": result.sequence, "seconds": round(result.seconds, 6)}
            for key, result in results.items()
        ],
    }
    return json.dumps(document, ensure_ascii=False).encode()


def reopen(data: bytes) -> Saved:
    """Indicators and bounds are computed afresh: a file is trusted for its sequences only."""
    if len(data) > MAX_FILE_BYTES:
        raise InputError("saved.too_large", megabytes=MAX_FILE_BYTES // 2**20)
    try:
        document = json.loads(data)
        if document["format"] != FORMAT or type(document["version"]) is not int or document["version"] < 1:
            raise InputError("saved.damaged")
        if document["version"] > VERSION:
            raise InputError("saved.newer", version=document["version"], known=VERSION)
        instance = read_instance(document["instance"])
        entries = {entry["method"]: entry for entry in document["results"]}
        results = {method: _read_result(instance, entry) for method, entry in entries.items()}
        return Saved(instance, read_settings(document["settings"]), results)
    except InputError:
        raise
    except (ValueError, TypeError, LookupError, RecursionError, OverflowError):
        raise InputError("saved.damaged") from None


def instance_fields(instance: Instance) -> dict[str, Any]:
    times = instance.ticks if instance.scale == 1 else instance.times
    return {
        "name": instance.name,
        "jobs": instance.jobs,
        "machines": instance.machines,
        "times": times.tolist(),
    }


def read_instance(fields: dict[str, Any]) -> Instance:
    return Instance(fields["times"], fields["jobs"], fields["machines"], fields["name"])


def read_settings(fields: dict[str, Any]) -> Settings:
    methods, seed, limit = fields["methods"], fields["seed"], float(fields["time_limit"])
    seed_fits = type(seed) is int and 0 <= seed <= MAX_SEED
    if not (set(methods) <= set(METHODS) and seed_fits and TIME_LIMITS[0] <= limit <= TIME_LIMITS[1]):
        raise ValueError("settings out of range")
    return Settings(tuple(key for key in METHODS if key in methods), seed, limit)


def _read_result(instance: Instance, entry: dict[str, Any]) -> Result:
    seconds = float(entry["seconds"])
    if entry["method"] not in (*METHODS, OWN) or not 0 <= seconds < 1e9:
        raise ValueError("no such result")
    return given(instance, entry["method"], entry["sequence"], seconds)
