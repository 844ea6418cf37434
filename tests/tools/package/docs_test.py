"""Every code example of the README and the docs is compiled or run, against an installed copy.

A cpp block is a whole program, a python block a whole script, and an sh block runs in the project's root with
wicker on the PATH. A json block is one or more JSON values. Output, and what cannot run, is a text block.
"""
import json
import os
import re
import sys
import unittest

from support import BUILD, ROOT, PackageTest, build_project, code_blocks, library_example, run

PAGES = [page for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))] if page.exists()]
# The commands that make the build under test, and would start this test again. .ci/run runs them itself.
OWN_BUILD = re.compile(r"(?m)^(tools/test|(bash )?\.ci/run|cmake -B build|cmake --build build|ctest|pip install)\b.*$")
PROJECT = """
cmake_minimum_required(VERSION 3.22)
project(examples CXX)
find_package(wicker REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)
file(GLOB sources *.cpp)
foreach(source IN LISTS sources)
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE wicker::quantlib Eigen3::Eigen)
  target_compile_options(${name} PRIVATE -Wall -Wextra -Werror)
endforeach()
"""


def examples(language):
    return {f"{page.stem}_{number}": text for page in PAGES
            for number, (kind, text) in enumerate(code_blocks(page), 1) if kind == language}


class Docs(PackageTest):
    def scratch_root(self):
        """The project's root as links, so that what an example writes stays out of the checkout."""
        root = self.folder / "root"
        root.mkdir()
        for name in ("data", "docs", "tools", "README.md"):
            (root / name).symlink_to(ROOT / name)
        (root / "build").symlink_to(BUILD)
        return root

    def test_every_block_is_of_a_kind_that_is_tested(self):
        for page in PAGES:
            blocks = code_blocks(page)
            self.assertEqual(2 * len(blocks), len(re.findall(r"(?m)^ *```", page.read_text(encoding="utf-8"))), page)
            self.assertLessEqual({kind for kind, _ in blocks}, {"cpp", "python", "sh", "json", "cmake", "text"}, page)
        # consumers_test.py builds these two.
        whole = library_example("cmake", "find_package") + library_example("cmake", "FetchContent")
        for name, text in examples("cmake").items():
            self.assertLessEqual(set(text.splitlines()), set(whole.splitlines()), name)

    def test_json(self):
        for name, text in examples("json").items():
            with self.subTest(name):
                while text := text.strip():
                    text = text[json.JSONDecoder().raw_decode(text)[1]:]

    def test_cpp(self):
        programs = examples("cpp")
        files = {"CMakeLists.txt": PROJECT} | {f"{name}.cpp": text for name, text in programs.items()}
        build = build_project(self.folder / "examples", files, f"-DCMAKE_PREFIX_PATH={self.install()}")
        for name in programs:
            with self.subTest(name):
                run(build / name, cwd=self.folder)

    def test_python(self):
        path = self.install() / "lib" / "python3" / "dist-packages"
        root = self.scratch_root()
        for name, text in examples("python").items():
            with self.subTest(name):
                run(sys.executable, "-W", "error::RuntimeWarning", "-c", text, cwd=root, env={"PYTHONPATH": path})

    def test_sh(self):
        path = [self.install() / "bin", os.path.dirname(sys.executable), os.environ["PATH"]]
        # Open MPI asks for consent to run as root, as CI does, or on fewer cores than ranks.
        env = {"PATH": ":".join(map(str, path)), "OMPI_ALLOW_RUN_AS_ROOT": 1, "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": 1,
               "OMPI_MCA_rmaps_base_oversubscribe": 1}
        root = self.scratch_root()
        for name, text in examples("sh").items():
            with self.subTest(name):
                script = OWN_BUILD.sub("", text).replace("tools/run ", "wicker ")
                run("bash", "-euo", "pipefail", "-c", script, cwd=root, env=env)


if __name__ == "__main__":
    unittest.main()
