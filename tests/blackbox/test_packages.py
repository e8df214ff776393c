"""What scripts/packages.sh says and does. Its PATH holds only stand-ins, so it installs nothing."""

import shutil
import subprocess

import pytest

from tests.harness import ROOT

SETTING = "/etc/postgresql-common/createcluster.d/muster-tests.conf"
# Those that would change the system write a line to the output, among the script's own.
STAND_INS = {
    "id": 'echo "$USER_ID"',
    "dpkg-query": 'for m in $MISSING; do [ "$m" = "$4" ] && exit 1; done; echo ok installed',
    "sudo": 'echo "ran sudo" >&2; exec "$@"',
    "apt-get": 'echo "ran apt-get $*" >&2; [ "$1" != "$FAILING" ]',
    "install": 'echo "ran install $*" >&2',
    "tee": 'read -r line; echo "ran tee $* with $line" >&2',
    "chmod": 'echo "ran chmod $*" >&2',
    "update-rc.d": 'echo "ran update-rc.d $*" >&2',
    "rm": 'echo "ran rm $*" >&2',
}
NO_POSTGRES = "postgresql postgresql-[0-9][0-9]"
INSTALL = "ran apt-get install -y -qq --no-install-recommends"


@pytest.fixture
def packages(tmp_path):
    for name, text in STAND_INS.items():
        (tmp_path / name).write_text(f"#!/bin/sh\nset -f\n{text}\n")
        (tmp_path / name).chmod(0o755)
    for name in ("grep", "env"):
        (tmp_path / name).symlink_to(shutil.which(name))

    def run(missing, command=(ROOT / "scripts/packages.sh", "test"), **variables):
        environment = {"PATH": str(tmp_path), "MISSING": missing, "USER_ID": "1000"} | variables
        result = subprocess.run(
            command, cwd=ROOT, env=environment, stdout=subprocess.PIPE, stderr=subprocess.STDOUT
        )
        return result.returncode, result.stdout.decode().splitlines()

    return run


def commands(lines):
    return [line for line in lines if line.startswith("ran ") and line != "ran sudo"]


def test_nothing_is_said_or_run_if_nothing_is_missing(packages):
    assert packages("") == (0, [])


@pytest.mark.parametrize(("user", "tool"), [("1000", "sudo apt-get"), ("0", "apt-get")])
def test_what_is_missing_is_named_before_anything_runs_as_root(packages, user, tool):
    status, lines = packages("gcc curl", USER_ID=user)
    assert status == 0
    assert lines[0] == "These Debian packages are missing: gcc curl"
    assert lines[1].endswith(f"with {tool}. INSTALL_PACKAGES=no turns this off.")
    assert commands(lines) == ["ran apt-get update -qq", f"{INSTALL} gcc curl"]
    assert lines.count("ran sudo") == (0 if user == "0" else 2)


@pytest.mark.parametrize("user", ["1000", "0"])
def test_with_installing_off_make_names_what_is_missing_and_stops(packages, user):
    command = shutil.which("make"), "-s", "all", "INSTALL_PACKAGES=no"
    status, lines = packages("gcc", command, USER_ID=user)
    assert status != 0
    assert "Packages are missing. As root, run: apt-get install gcc" in lines
    assert not any(line.startswith("ran ") for line in lines)
    assert packages("", INSTALL_PACKAGES="no") == (0, [])


def test_a_misspelt_switch_installs_nothing(packages):
    refusal = 'INSTALL_PACKAGES is yes or no, not "0".'
    assert packages("gcc", INSTALL_PACKAGES="0") == (2, [refusal])


def test_without_sudo_the_command_for_root_is_given(packages, tmp_path):
    (tmp_path / "sudo").unlink()
    assert packages("gcc") == (1, ["Packages are missing. As root, run: apt-get install gcc"])


@pytest.mark.parametrize("failing", ["", "install"])
def test_postgresql_is_told_to_make_no_cluster_only_while_it_is_installed(packages, failing):
    status, lines = packages(NO_POSTGRES, FAILING=failing)
    assert bool(status) == bool(failing)
    assert commands(lines)[1:] == [
        f"ran tee {SETTING} with create_main_cluster = false",
        "ran apt-get update -qq",
        f"{INSTALL} postgresql",
        f"ran rm -f {SETTING}",
    ]


def test_a_postgresql_of_any_version_is_left_as_it_is(packages):
    assert packages("postgresql") == (0, [])


def test_nginx_is_left_without_a_service(packages):
    status, lines = packages("nginx", (ROOT / "scripts/packages.sh", "browser"))
    assert status == 0
    ran = commands(lines)
    assert ran[ran.index(f"{INSTALL} nginx") + 1] == "ran update-rc.d nginx disable"
