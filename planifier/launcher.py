"""The `planifier` command: the dashboard, from any folder, or `planifier solve`."""

import runpy
import sys
from pathlib import Path

from planifier import __version__

_HELP = """\
Sequence a permutation flow shop.

  planifier [OPTIONS]       open the dashboard; takes Streamlit's options, such as --server.port 8600
  planifier solve FILE...   solve files here, and write the plan; see planifier solve --help
  planifier --version       print the version
  planifier --help          print this"""


def app_script() -> Path:
    """A wheel carries the dashboard inside the package; in a checkout it lies beside it."""
    package = Path(__file__).resolve().parent
    packaged = package / "app" / "streamlit_app.py"
    return packaged if packaged.exists() else package.parent / "streamlit_app.py"


def main() -> None:
    first, script = sys.argv[1:2], app_script()
    if first in (["--help"], ["-h"]):
        print(_HELP)
    elif first == ["--version"]:
        print(f"planifier {__version__}")
    elif first == ["solve"]:  # its words and documents are the dashboard's, so it runs from there too
        del sys.argv[1]
        sys.path.insert(0, str(script.parent))
        runpy.run_module("pages.command", run_name="__main__")
    else:
        from streamlit.web import cli

        cli.main(["run", str(script), *sys.argv[1:]], prog_name="streamlit")
