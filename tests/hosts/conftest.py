"""The library as users get it: built by CMake from a copy of the sources, installed, and moved."""

import os
import shutil
from types import SimpleNamespace

import pytest
from support import ROOT, run

# The builds here share cargo's work, apart from target/release, whose library has another SONAME.
os.environ["CARGO_TARGET_DIR"] = str(ROOT / "target" / "hosts")


@pytest.fixture(scope="session")
def repository(tmp_path_factory):
    """A git repository of the sources as they stand, committed or not."""
    folder = tmp_path_factory.mktemp("repository")
    for name in run("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", cwd=ROOT).split("\0"):
        if (ROOT / name).is_file():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy2(ROOT / name, folder / name)
    identity = ["-c", "user.name=tests", "-c", "user.email=tests@example.invalid", "-c", "commit.gpgsign=false"]
    for command in (["init", "-b", "main"], ["add", "."], [*identity, "commit", "-m", "Snapshot"]):
        run("git", *command, cwd=folder)
    return folder


@pytest.fixture(scope="session")
def built(repository, tmp_path_factory):
    """What CMake made. Its build tree is gone, and the prefix is not where it was installed."""
    folder = tmp_path_factory.mktemp("cmake")
    build = folder / "build"
    strict = ["-DPSLQ_EPS_REQUIRE_ALL_TESTS=ON", "-DPSLQ_EPS_WERROR=ON"]
    run("cmake", "-S", repository, "-B", build, *strict, "-DCMAKE_INSTALL_LIBDIR=lib")
    run("cmake", "--build", build, "--parallel", "2")
    ctest = run("ctest", "--test-dir", build, "--parallel", "2", "--output-on-failure", check=False)
    run("cpack", "-B", folder / "packages", cwd=build)
    run("cmake", "--install", build, "--prefix", folder / "installed")
    shutil.rmtree(build)
    return SimpleNamespace(
        prefix=(folder / "installed").rename(folder / "moved"), ctest=ctest, packages=folder / "packages"
    )


@pytest.fixture(scope="session")
def library(built):
    """The installed library, which every binding then finds through the environment."""
    path = built.prefix / "lib" / "libpslq_eps.so"
    os.environ["PSLQ_EPS_LIBRARY"] = str(path)
    return path
