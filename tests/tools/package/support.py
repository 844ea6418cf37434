"""Installs and uses the build that the environment variable WICKER_BUILD names."""
import os
import pathlib
import re
import shutil
import subprocess
import tempfile
import unittest

ROOT = pathlib.Path(__file__).resolve().parents[3]
BUILD = pathlib.Path(os.environ["WICKER_BUILD"])

# american-put-2 of data/references/benchmark.jsonl, which the first examples of docs/library.md price too.
AMERICAN_PUT = dict(type="put", strike=100, spots=[100, 100], vols=[0.2, 0.3], rate=0.05, maturity=1,
                    correlation=0.3, exercise="american")
AMERICAN_PUT_PRICE = 6.229838


def run(*command, env=None, **settings):
    """The standard output of a command that must succeed."""
    settings.setdefault("input", "")
    done = subprocess.run(list(map(str, command)), capture_output=True, encoding="utf-8", check=False,
                          env=os.environ | {key: str(value) for key, value in (env or {}).items()}, **settings)
    if done.returncode != 0:
        raise AssertionError(f"{command} exited with {done.returncode}:\n{done.stdout}\n{done.stderr}")
    return done.stdout


def code_blocks(page):
    """The language and the text of each fenced block of a Markdown file."""
    return [(language, re.sub(f"(?m)^{indent}", "", text)) for indent, language, text in
            re.findall(r"(?ms)^( *)```(\S*)\n(.*?)^\1```$", page.read_text(encoding="utf-8"))]


def library_example(language, word):
    return next(text for kind, text in code_blocks(ROOT / "docs" / "library.md") if kind == language and word in text)


def build_project(folder, files, *options):
    """Builds a CMake project of these files, and returns its build folder."""
    folder.mkdir()
    for name, text in files.items():
        (folder / name).write_text(text, encoding="utf-8")
    run("cmake", "-S", folder, "-B", folder / "build", "-G", "Ninja", "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON", *options)
    run("cmake", "--build", folder / "build", "--parallel", 2)
    return folder / "build"


class PackageTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = pathlib.Path(folder.name)

    def install(self):
        """Installs under one prefix and moves the tree to another."""
        run("cmake", "--install", BUILD, "--prefix", self.folder / "first")
        return (self.folder / "first").rename(self.folder / "moved prefix")

    def repository(self):
        """A copy of the sources, so that a test sees uncommitted work, and passes in a tree that is no repository."""
        origin = self.folder / "origin"
        for folder in ("multigrid", "pde", "pricing", "data", "tools", "tests"):
            shutil.copytree(ROOT / folder, origin / folder)
        for name in ("CMakeLists.txt", "README.md", "pyproject.toml"):
            shutil.copy(ROOT / name, origin)
        run("git", "init", "--initial-branch=main", cwd=origin)
        run("git", "add", ".", cwd=origin)
        run("git", "-c", "user.name=test", "-c", "user.email=", "commit", "--no-gpg-sign", "-m", "Copy", cwd=origin)
        return origin

    def assert_american_put(self, output):
        self.assertAlmostEqual(float(re.search(r"\d+\.\d+", output)[0]) / AMERICAN_PUT_PRICE, 1, delta=1e-4)
