"""What `make deb` and `make dist` made, and the means to build from it."""

import os
import subprocess
from pathlib import Path

from tests.harness import RELEASE, ROOT


def run(*command: str | Path, **options) -> str:
    result = subprocess.run(command, capture_output=True, text=True, **options)
    assert result.returncode == 0, result.stdout[-3000:] + result.stderr[-3000:]
    return result.stdout + result.stderr


VERSION = run(RELEASE, "--version").split()[1]
DEB = ROOT / f"build/muster_{VERSION}_{run('dpkg', '--print-architecture').strip()}.deb"
TARBALL = ROOT / f"build/muster-{VERSION}.tar.gz"
# The make that runs these tests must not pass its variables to the ones that they run.
ENVIRONMENT = {k: v for k, v in os.environ.items() if not k.startswith(("MAKE", "MFLAGS"))}


def make(sources: Path, *arguments: str, env: dict[str, str] = ENVIRONMENT) -> str:
    return run("make", *arguments, cwd=sources, env=env)


def clone(folder: Path) -> Path:
    """It has what is committed, and nothing else."""
    run("git", "clone", "-q", "--depth=1", ROOT.as_uri(), folder / "sources")
    return folder / "sources"


def without_npm(folder: Path) -> dict[str, str]:
    """An environment in which npm and node fail."""
    for name in ("npm", "node"):
        (folder / name).symlink_to("/bin/false")
    return ENVIRONMENT | {"PATH": f"{folder}:{ENVIRONMENT['PATH']}"}
