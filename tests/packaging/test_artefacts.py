"""The package, the manual page and the unit, as Debian's tools see them."""

import re
import subprocess

import pytest

from tests.harness import RELEASE, ROOT
from tests.packaging.artefacts import DEB, ENVIRONMENT, clone, run, without_npm


def test_lintian_has_no_error_or_warning():
    run("lintian", "--allow-root", "--fail-on", "error,warning", DEB)


def test_the_package_depends_on_each_library_that_the_binary_needs(from_deb):
    depends = {d.split()[0] for d in run("dpkg-deb", "--field", DEB, "Depends").split(",")}
    needed = re.findall(r"NEEDED +(\S+)", run("objdump", "-p", from_deb / "bin/muster"))
    assert len(needed) > 5
    found = run("dpkg", "-S", *(f"*/{library}" for library in needed))
    files = re.findall(r"^([^:]+):.*/(.+)$", found, re.MULTILINE)
    assert {library for owner, library in files if owner in depends} == set(needed)


def test_the_binary_is_hardened(from_deb):
    # Debian 12's start-up files do not have control-flow protection, so no program there has.
    run("hardening-check", "--nocfprotection", from_deb / "bin/muster")


def test_the_manual_page_has_every_command_and_option_of_the_help(from_deb):
    page = from_deb / "share/man/man1/muster.1.gz"
    text = run("man", "--warnings", "-l", page, env=ENVIRONMENT | {"MANWIDTH": "200"})
    assert "warning" not in text
    sections = dict(re.findall(r"^([A-Z ]+)\n((?: .*\n|\n)+)", text, re.MULTILINE))
    usage = run(RELEASE, "--help")

    commands = re.findall(r"^(?:usage:| +) muster ([a-z]+)", usage, re.MULTILINE)
    assert "serve" in commands
    assert re.findall(r"muster ([a-z]+)", sections["SYNOPSIS"]) == commands
    assert re.findall(r"^ {7}(\w+)", sections["COMMANDS"], re.MULTILINE) == commands

    (options,) = (block for block in usage.split("\n\n") if block.startswith("  --"))
    described = iter(re.findall(r"[\w-]+", sections["OPTIONS"].lower()))
    assert all(word in described for word in re.findall(r"[\w-]+", options.lower()))
    assert set(re.findall(r"--[a-z-]+", text)) == set(re.findall(r"--[a-z-]+", usage))


def test_the_unit_is_sound_and_locked_down(from_tarball):
    unit = from_tarball / "lib/systemd/system/muster.service"
    manual = {"MANPATH": str(from_tarball / "share/man")}
    assert "muster" not in run("systemd-analyze", "verify", unit, env=ENVIRONMENT | manual)
    # The threshold is an exposure of 1.5 in 10.
    run("systemd-analyze", "security", "--offline=true", "--threshold=15", unit)


@pytest.mark.parametrize("goal", ["install", "dist", "deb"])
def test_no_release_is_made_without_the_page(tmp_path, goal):
    sources = clone(tmp_path)
    command = ["make", goal, f"DESTDIR={tmp_path}/stage"]
    result = subprocess.run(
        command, cwd=sources, env=without_npm(tmp_path), capture_output=True, text=True
    )
    assert result.returncode != 0
    assert "The page could not be built" in result.stderr
    assert not [*tmp_path.glob("stage"), *sources.glob("build/muster*")]


@pytest.mark.parametrize("prefix", ["local", "/opt/two words", "/opt/100%"])
def test_a_prefix_that_would_break_the_unit_is_refused(tmp_path, prefix):
    command = ["packaging/install.sh", f"{tmp_path}/", prefix]
    result = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert result.returncode == 2
    assert f'not "{prefix}"' in result.stderr
    assert not list(tmp_path.iterdir())
