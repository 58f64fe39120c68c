"""Every way of getting the library serves a program outside the checkout."""

import json
import os
import re
import sys
import tarfile

import pytest
from support import ROOT, manual, run, without_library_variable

EXAMPLE = ROOT / "examples" / "degree-49.txt"


@pytest.fixture
def quick_build(built, monkeypatch):
    """These tests are about the packaging, and an optimised build for each would take minutes in all."""
    for name, value in {"OPT_LEVEL": "0", "LTO": "off", "CODEGEN_UNITS": "16"}.items():
        monkeypatch.setenv(f"CARGO_PROFILE_RELEASE_{name}", value)
    monkeypatch.setenv("CARGO_TARGET_DIR", f"{os.environ['CARGO_TARGET_DIR']}-quick")


def finds_degree_49(command):
    result = json.loads(run(command, "minpoly", EXAMPLE, "--max-degree", "49", "--json"))
    return len(result["polynomial"]) == 50 and result["polynomial"][35] == "966420105"


def test_ctest_passes_the_c_and_cpp_tests(built):
    assert "100% tests passed" in built.ctest and "own_gmp_valgrind" in built.ctest, built.ctest


@pytest.mark.usefixtures("built")
def test_a_users_release_build_passes_and_fails_on_no_warning(repository, tmp_path):
    run("cmake", "-S", repository, "-B", tmp_path, "-DCMAKE_BUILD_TYPE=Release", "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON")
    commands = (tmp_path / "compile_commands.json").read_text()
    assert "boost.cpp" in commands and "-Werror" not in commands
    run("cmake", "--build", tmp_path, "--parallel", "2")
    assert "100% tests passed" in run("ctest", "--test-dir", tmp_path, "--parallel", "2", "-E", "valgrind")


def test_the_installed_library_has_a_soname_and_exports_only_its_own(library):
    dynamic = run("readelf", "--dynamic", library)
    assert "[libpslq_eps.so.0]" in dynamic and "gmp" not in dynamic
    names = [line.split()[-1] for line in run("nm", "--dynamic", "--defined-only", library).splitlines()]
    assert names and all(name.startswith("pslq_eps_") for name in names)


def test_the_installed_command_runs(built):
    assert finds_degree_49(built.prefix / "bin" / "pslq-eps")


def test_cpack_makes_a_tarball_and_a_deb(built):
    (tarball,), (deb,) = built.packages.glob("*.tar.gz"), built.packages.glob("*.deb")
    with tarfile.open(tarball) as archive:
        listings = ["\n".join(archive.getnames()), run("dpkg-deb", "--contents", deb)]
    for part in ["bin/pslq-eps", "libpslq_eps.so.0", "pslq_eps.hpp", "pslq_epsConfigVersion.cmake", "PSLQEps.mpl"]:
        assert all(part in listing for listing in listings), part


@pytest.mark.parametrize("way", ["package", "subdirectory", "git"])
@pytest.mark.usefixtures("quick_build")
def test_a_downstream_cmake_project_builds_and_runs(way, built, repository, tmp_path):
    source = {"package": built.prefix, "subdirectory": repository, "git": repository.as_uri()}[way]
    run("cmake", "-S", ROOT / "tests" / "downstream", "-B", tmp_path, f"-DFROM={way}", f"-DSOURCE={source}")
    run("cmake", "--build", tmp_path, "--parallel", "2")
    assert run(tmp_path / "interface") + run(tmp_path / "wrapper") == ""


@pytest.mark.parametrize(
    ("language", "compiler"), [("c", ["cc", "-std=c99"]), ("cpp", ["c++", "-std=c++17"])], ids=["c", "cpp"]
)
def test_the_manuals_program_builds_with_pkg_config(language, compiler, built, tmp_path):
    code, printed = manual(f"{language}.md", language)
    (tmp_path / f"main.{language}").write_text(code)
    environment = {**without_library_variable(), "PKG_CONFIG_PATH": f"{built.prefix}/lib/pkgconfig"}
    flags = run("pkg-config", "--cflags", "--libs", "pslq_eps", env=environment).split()
    strict = ["-Wall", "-Wextra", "-Werror", "-pedantic"]
    run(
        *compiler,
        *strict,
        f"main.{language}",
        *flags,
        "-lmpfr",
        "-lgmp",
        f"-Wl,-rpath,{built.prefix}/lib",
        cwd=tmp_path,
    )
    assert run(tmp_path / "a.out") == printed


def test_the_readmes_programs_print_what_their_comments_say(built, library, tmp_path):
    blocks = dict(re.findall(r"^```(\w+)\n(.*?)^```", (ROOT / "README.md").read_text(), re.S | re.M))
    (tmp_path / "main.c").write_text(blocks["c"])
    strict = ["-Wall", "-Wextra", "-Werror"]
    run("cc", *strict, "main.c", f"-I{built.prefix}/include", library, f"-Wl,-rpath,{library.parent}", cwd=tmp_path)
    assert f"/* {run(tmp_path / 'a.out').strip()} */" in blocks["c"]
    printed = run(sys.executable, "-c", blocks["python"], cwd=ROOT / "bindings" / "python")
    assert blocks["python"].endswith(f"# {printed}")


def test_an_msvc_build_is_told_what_to_use_before_gmp_is_reached(tmp_path):
    assert "gmp" not in run("cargo", "tree", "--locked", "--target", "x86_64-pc-windows-msvc", cwd=ROOT)
    run("rustc", "--edition=2024", ROOT / "build.rs", "-o", tmp_path / "build", cwd=ROOT)
    printed = run(tmp_path / "build", env={"CARGO_CFG_TARGET_ENV": "msvc"})
    assert re.search("cargo::error=.*MinGW", printed)


@pytest.mark.usefixtures("quick_build")
def test_cargo_installs_the_command_from_git(repository, tmp_path):
    run("cargo", "install", "--locked", "--git", repository.as_uri(), "--root", tmp_path, "pslq-eps", cwd=tmp_path)
    assert finds_degree_49(tmp_path / "bin" / "pslq-eps")


@pytest.mark.parametrize("way", ["wheel", "git"])
@pytest.mark.usefixtures("quick_build")
def test_pip_installs_a_package_that_carries_the_library(way, repository, tmp_path):
    source = f"git+{repository.as_uri()}"
    if way == "wheel":
        run(sys.executable, "-m", "build", "--wheel", "--outdir", tmp_path, repository)
        (source,) = tmp_path.glob("pslq_eps-*-py3-none-linux*.whl")
    run(sys.executable, "-m", "pip", "install", "--target", tmp_path / "site", source)
    value = EXAMPLE.read_text().split()[-1]
    program = f"import pslq_eps; print(pslq_eps.minpoly('{value}', 49).polynomial[35])"
    assert run(sys.executable, "-c", program, cwd=tmp_path / "site", env=without_library_variable()) == "966420105\n"
    assert finds_degree_49(tmp_path / "site" / "bin" / "pslq-eps")
    assert {"libpslq_eps.so", "py.typed"} <= {path.name for path in (tmp_path / "site" / "pslq_eps").iterdir()}


def test_the_versions_agree():
    manifests = [ROOT / "Cargo.toml", ROOT / "bindings" / "julia" / "Project.toml"]
    assert len({re.search(r'^version = "(.*)"', path.read_text(), re.M)[1] for path in manifests}) == 1
