"""The promises of the package and its docs."""

import ast
import re
import shutil
import subprocess
import sys
from graphlib import TopologicalSorter
from importlib.metadata import version
from pathlib import Path

import pytest
from packaging.requirements import Requirement

import planifier as pf
from planifier.formats import instance_xlsx
from planifier.methods import METHODS

ROOT = Path(__file__).parents[1]
DOCS = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
EXAMPLES = {
    f"{doc.name}-{k}": code
    for doc in DOCS
    for k, code in enumerate(re.findall(r"```python\n(.*?)```", doc.read_text("utf-8"), re.DOTALL), 1)
}

MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for package in ("planifier", "pages")
    for path in (ROOT / package).rglob("*.py")
}

ONLY_NUMPY = """
import sys

class OnlyNumpy:
    def find_spec(self, name, path=None, target=None):
        if name.partition(".")[0] not in {"numpy", "planifier", *sys.stdlib_module_names}:
            raise ModuleNotFoundError(name)

sys.meta_path.insert(0, OnlyNumpy())
import importlib, pkgutil, planifier as pf
for module in pkgutil.walk_packages(pf.__path__, "planifier."):
    importlib.import_module(module.name)
shop = pf.read(b"Job,M1,M2\\nA,3,1\\nB,1,3")
print({pf.solve(shop, method).makespan for method in ("planifier", "neh", "best", "enumeration")})
"""


def run_python(*arguments, cwd=ROOT, **options):
    done = subprocess.run([sys.executable, *arguments], cwd=cwd, capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_the_solver_needs_only_numpy():
    assert run_python("-c", ONLY_NUMPY) == "{5}\n"


def imports_of(path):
    """The project's modules that a file imports, also inside functions or only for type checking."""
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, f"{path} has a relative import"
            for alias in node.names:
                inner = f"{node.module}.{alias.name}"
                yield inner if inner in MODULES else node.module


def test_there_is_no_circle_of_imports_and_the_solver_does_not_know_the_pages():
    graph = {name: set(imports_of(path)) & set(MODULES) for name, path in MODULES.items()}
    assert "planifier.search.best_so_far" in graph["planifier.solver"]
    TopologicalSorter(graph).prepare()  # raises, naming the circle
    used = {other for name, others in graph.items() if name.startswith("planifier") for other in others}
    assert {name for name in used if name.startswith("pages")} == set()


def test_a_program_written_for_version_1_0_prints_what_it_did(tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    program = ROOT / "tests/released/program.py"
    assert run_python(program, cwd=tmp_path) == program.with_suffix(".txt").read_text("utf-8")


def test_every_requirement_has_a_ceiling_and_the_tests_run_on_its_pinned_version():
    pins = dict(re.findall(r"^([\w-]+)==(.*)$", (ROOT / "constraints.txt").read_text(), re.MULTILINE))
    for needed in map(Requirement, (ROOT / "requirements.txt").read_text().split()):
        assert version(needed.name) == pins[needed.name] and pins[needed.name] in needed.specifier
        assert "999" not in needed.specifier


def test_released_names_are_still_there():
    names = (
        "Indicators InputError Instance Progress Reading Record Result Schedule efficacy evaluate generate"
    )
    assert {*names.split(), "read", "read_all", "run_study", "solve", "taillard"} <= set(pf.__all__)
    keys = "planifier fifo spt lpt palmer cds enumeration johnson gupta ra neh best"
    assert set(keys.split()) <= set(METHODS)


@pytest.mark.parametrize("name", EXAMPLES)
def test_examples_in_the_docs_run_and_print_what_they_say(name, tmp_path, monkeypatch):
    shop = pf.Instance([[12, 7, 30], [25, 9, 4]], ["Stool", "Bench"], ["Saw", "Plane", "Oil"])
    (tmp_path / "orders.xlsx").write_bytes(instance_xlsx(shop))
    shutil.copytree(ROOT / "docs", tmp_path / "docs")
    (tmp_path / "example.py").write_text(EXAMPLES[name], "utf-8")
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    printed = run_python("example.py", cwd=tmp_path).splitlines()
    promised = re.findall(r"^\s*print\(.*\)  # (.*)$", EXAMPLES[name], re.MULTILINE)
    assert printed and printed[: len(promised)] == promised


@pytest.mark.parametrize("doc", DOCS, ids=lambda doc: doc.name)
def test_links_in_the_docs_lead_somewhere(doc):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", doc.read_text("utf-8"))
    assert [target for target in targets if not (doc.parent / target).exists()] == []
