"""Builds the library and the command with cargo, and puts them in the wheel."""

from __future__ import annotations

import json
import os
import shutil
import subprocess
import sysconfig
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

LIBRARIES = ("libpslq_eps.so", "libpslq_eps.dylib", "pslq_eps.dll")
COMMANDS = ("pslq-eps", "pslq-eps.exe")


def built_files(root: str) -> list[Path]:
    """Those in the folder PSLQ_EPS_PREBUILT, or else what cargo makes."""
    if folder := os.environ.get("PSLQ_EPS_PREBUILT"):
        return list(Path(folder).iterdir())
    if not shutil.which("cargo"):
        raise SystemExit("Building pslq-eps from its sources needs Rust 1.89 or later. Install that, or take a wheel.")
    command = ["cargo", "build", "--release", "--locked", "--message-format=json-render-diagnostics"]
    output = subprocess.run(command, cwd=root, check=True, stdout=subprocess.PIPE, text=True).stdout
    return [Path(name) for line in output.splitlines() for name in json.loads(line).get("filenames", [])]


class CargoHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        for path in built_files(self.root):
            if path.name in LIBRARIES:
                build_data["force_include"][str(path.resolve())] = f"pslq_eps/{path.name}"
            elif path.name in COMMANDS:
                build_data["shared_scripts"][str(path)] = path.name
        # It is loaded with ctypes, so one wheel serves every Python 3 on the platform.
        build_data["tag"] = "py3-none-" + sysconfig.get_platform().replace("-", "_").replace(".", "_")
        build_data["pure_python"] = False
