"""The `planifier` command: the dashboard, from any folder, with Streamlit's own options."""

import sys
from pathlib import Path


def app_script() -> Path:
    """A wheel carries the dashboard inside the package; in a checkout it lies beside it."""
    package = Path(__file__).resolve().parent
    packaged = package / "app" / "streamlit_app.py"
    return packaged if packaged.exists() else package.parent / "streamlit_app.py"


def main() -> None:
    from streamlit.web import cli

    cli.main(["run", str(app_script()), *sys.argv[1:]], prog_name="streamlit")
