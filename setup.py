"""Builds the extension with CMake. SPHERMITE_EXTENSION may name one that is built already."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

SOURCE = Path(__file__).resolve().parent


def compile_extension(folder: Path) -> Path:
    options = ["-DSPHERMITE_BUILD_PYTHON=ON", "-DSPHERMITE_BUILD_CLI=OFF", f"-DPython_EXECUTABLE={sys.executable}"]
    if (
        not shutil.which("cmake")
        or subprocess.run(["cmake", "-S", str(SOURCE), "-B", str(folder), *options]).returncode
    ):
        sys.exit("Sphermite needs CMake, a C++20 compiler and the headers of Python: see docs/python.md.")
    jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL", str(min(os.cpu_count() or 1, 8)))
    subprocess.run(["cmake", "--build", str(folder), "--target", "sphermite-python", "--parallel", jobs], check=True)
    return next(folder.glob("python/_native*.so"))


class BuildWithCMake(build_ext):
    def build_extension(self, extension: Extension) -> None:
        built = os.environ.get("SPHERMITE_EXTENSION") or compile_extension(Path(self.build_temp).resolve())
        target = Path(self.get_ext_fullpath(extension.name))
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(built, target)
        subprocess.run([sys.executable, str(SOURCE / "python/write_commands.py"), str(target)], check=True)


HEADER = (SOURCE / "include/sphermite/version.hpp").read_text()
setup(
    version=".".join(re.findall(r"#define SPHERMITE_VERSION_\w+ (\d+)", HEADER)),
    ext_modules=[Extension("sphermite._native", [])],
    cmdclass={"build_ext": BuildWithCMake},
)
