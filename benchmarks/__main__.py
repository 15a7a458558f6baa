"""Prints the measured tables of the docs: `python -m benchmarks [NAME [options]]`."""

import importlib
import sys

NAMES = (
    "solver",
    "search",
    "objectives",
    "rules",
    "plans",
    "hours",
    "shapes",
    "reading",
    "study",
    "painting",
    "classroom",
)

if __name__ == "__main__":
    chosen, options = sys.argv[1:2] or NAMES, sys.argv[2:]
    if not set(chosen) <= set(NAMES):
        sys.exit(f"Choose one of: {', '.join(NAMES)}.")
    for name in chosen:
        print(f"\n## {name}\n", flush=True)
        importlib.import_module(f"benchmarks.{name}").main(options)
