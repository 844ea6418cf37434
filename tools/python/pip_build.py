"""Has CMake build the Python module and the program for pip. WICKER_BUILD names a finished build to take instead."""

import os
import re
import subprocess
import sys
from pathlib import Path

from setuptools import Extension
from setuptools.command.build import build
from setuptools.command.build_ext import build_ext
from setuptools.command.egg_info import egg_info
from setuptools.command.install_scripts import install_scripts

ROOT = Path(__file__).resolve().parents[2]
VERSION = re.findall(r"project\(wicker VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0]
SCRATCH = Path("build", "pip")
FINISHED = os.environ.get("WICKER_BUILD")
BUILD = Path(FINISHED) if FINISHED else SCRATCH / sys.implementation.cache_tag


def build_with_cmake() -> None:
    options = dict(CMAKE_BUILD_TYPE="Release", CMAKE_UNITY_BUILD="ON", Python3_EXECUTABLE=sys.executable,
                   WICKER_BUILD_TESTS="OFF", WICKER_INSTALL="OFF", CMAKE_DISABLE_FIND_PACKAGE_MPI="ON",
                   CMAKE_DISABLE_FIND_PACKAGE_QuantLib="ON")
    jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(len(os.sched_getaffinity(0)))
    subprocess.run(["cmake", "-S", ROOT, "-B", BUILD, *(f"-D{key}={value}" for key, value in options.items())],
                   check=True)
    subprocess.run(["cmake", "--build", BUILD, "--target", "wicker_python", "wicker", "--parallel", jobs], check=True)


class BuildModule(build_ext):
    def build_extension(self, extension: Extension) -> None:
        if not FINISHED:
            build_with_cmake()
        target = Path(self.get_ext_fullpath(extension.name))
        module = BUILD / "python" / "wicker" / target.name
        if not module.exists():
            sys.exit(f"wicker: there is no {module}, so that build is not for this Python")
        self.mkpath(str(target.parent))
        self.copy_file(str(module), str(target))


class InstallProgram(install_scripts):
    """The program itself goes on the PATH, since a Python launcher would take longer than most prices."""

    def run(self) -> None:
        super().run()
        self.mkpath(self.install_dir)
        self.outfiles.append(self.copy_file(str(BUILD / "wicker"), self.install_dir)[0])


class Build(build):
    """Declares the extension, which pyproject.toml cannot do in Debian's setuptools."""

    def initialize_options(self) -> None:
        super().initialize_options()
        self.distribution.ext_modules = [Extension("wicker._core", sources=[])]
        self.build_base = str(SCRATCH)
        self.force = True


class ListSources(egg_info):
    """A source archive holds all that CMake needs."""

    def find_sources(self) -> None:
        super().find_sources()
        self.filelist.include("CMakeLists.txt")
        for folder in ("data", "multigrid", "pde", "pricing", "tools"):
            self.filelist.graft(folder)
        self.filelist.global_exclude("*.pyc")
