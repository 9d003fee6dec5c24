"""Where the workflow, templates and profiles are: inside the wheel, or in the checkout."""

import sys
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
ROOT = _PACKAGE / "_bundle" if (_PACKAGE / "_bundle").is_dir() else _PACKAGE.parents[1]
CASE_TEMPLATE = ROOT / "templates" / "openfoam_case"
SHIP_TEMPLATE = ROOT / "templates" / "openfoam_ship"
# `rolltail run` names the config here, since Snakemake reads fewer encodings than we do.
CONFIG_VARIABLE = "ROLLTAIL_CONFIG"


def template_for(is_whole: bool) -> Path:
    return SHIP_TEMPLATE if is_whole else CASE_TEMPLATE


def snakemake(snakefile: str, directory: Path, profile: Path | None) -> list[str]:
    """The command that runs one of our Snakefiles."""
    return [
        *(sys.executable, "-m", "snakemake", "--snakefile", str(ROOT / snakefile)),
        *("--directory", str(directory)),
        *(["--profile", str(profile)] if profile else []),
        # Named, since Snakemake would prefer another workflow's profile in this folder.
        *("--workflow-profile", str(ROOT / "profiles" / "default")),
    ]
