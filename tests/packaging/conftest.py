import pytest

from tests.packaging.artefacts import DEB, TARBALL, clone, make, run, without_npm


@pytest.fixture(scope="session")
def from_deb(tmp_path_factory):
    """The package's /usr. It is unpacked, so that the tests install nothing on this machine."""
    root = tmp_path_factory.mktemp("deb")
    run("dpkg-deb", "--extract", DEB, root)
    return root / "usr"


@pytest.fixture(scope="session")
def from_tarball(tmp_path_factory):
    """The PREFIX of `make install` in the unpacked tarball, where npm does not work."""
    folder = tmp_path_factory.mktemp("tarball")
    run("tar", "-xf", TARBALL, "-C", folder)
    sources = folder / TARBALL.name.removesuffix(".tar.gz")
    make(sources, "install", f"PREFIX={folder}/prefix", env=without_npm(folder))
    run("rm", "-r", sources)
    return folder / "prefix"


@pytest.fixture(scope="session")
def from_clone(tmp_path_factory):
    """/opt/muster under the DESTDIR of `make install`. Not optimised, to save a minute."""
    folder = tmp_path_factory.mktemp("clone")
    sources = clone(folder)
    make(sources, "install", f"DESTDIR={folder}/a stage", "PREFIX=/opt/muster", "CFLAGS=-O0")
    run("rm", "-rf", sources)
    return folder / "a stage/opt/muster"
