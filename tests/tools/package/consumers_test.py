"""Other projects use the library, with the CMake files that docs/library.md shows."""
import json
import shutil
import unittest

from support import BUILD, ROOT, PackageTest, build_project, library_example, run

MAIN = library_example("cpp", "<wicker/pricing.hpp>")

EVERY_TARGET = """
find_package(wicker REQUIRED COMPONENTS multigrid pde pricing quantlib)
find_package(OpenMP REQUIRED)
add_library(plugin SHARED main.cpp)
target_link_libraries(plugin PRIVATE wicker::multigrid wicker::pde wicker::quantlib)
add_executable(threads threads.cpp)
target_link_libraries(threads PRIVATE wicker::pricing OpenMP::OpenMP_CXX)
"""

THREADS = """
#include <future>
#include <wicker/pricing.hpp>

double price() {
  return wicker::price({.type = wicker::OptionType::put, .strike = 100, .spots = {100, 90, 110}, .vols = {0.3},
                        .rate = 0.05, .correlation = 0.3, .maturity = 1, .exercise = wicker::Exercise::american},
                       {.tolerance = 1e-3}).price;
}

int main() {
  const double alone = price();
  int differences = 0;
#pragma omp parallel for num_threads(4) reduction(+ : differences)
  for (int n = 0; n < 8; ++n) differences += (price() != alone) + (std::async(price).get() != alone);
  return differences;
}
"""


class Consumers(PackageTest):
    def assert_no_leaked_flags(self, build):
        (command,) = (entry["command"] for entry in json.loads((build / "compile_commands.json").read_text())
                      if "desk.dir" in entry["command"])
        self.assertNotRegex(command, r" -(W|O|D|f|m)|eigen")

    def test_installed_package(self):
        prefix = self.install()
        files = {"CMakeLists.txt": library_example("cmake", "find_package") + EVERY_TARGET, "main.cpp": MAIN,
                 "threads.cpp": THREADS}
        build = build_project(self.folder / "consumer", files, f"-DCMAKE_PREFIX_PATH={prefix}",
                              "-DCMAKE_DISABLE_FIND_PACKAGE_Eigen3=ON")
        self.assert_american_put(run(build / "desk"))
        self.assert_no_leaked_flags(build)
        run(build / "threads")
        for path in prefix.glob("lib*/**/*.cmake"):
            for place in (ROOT, BUILD, self.folder):
                self.assertNotIn(f"{place}/", path.read_text(), path)
        for header in prefix.glob("include/wicker/*"):
            self.assertNotRegex(header.read_text(), r'#include ("|<(hwy|omp|nlohmann|fmt))', header)

    def test_fetch_content(self):
        # A copy, so that the test sees uncommitted work, and passes in a tree that is no repository.
        origin = self.folder / "origin"
        for folder in ("multigrid", "pde", "pricing", "data", "tools", "tests"):
            shutil.copytree(ROOT / folder, origin / folder)
        shutil.copy(ROOT / "CMakeLists.txt", origin)
        run("git", "init", "--initial-branch=main", cwd=origin)
        run("git", "add", ".", cwd=origin)
        run("git", "-c", "user.name=test", "-c", "user.email=", "commit", "--no-gpg-sign", "-m", "Copy", cwd=origin)

        files = {"CMakeLists.txt": library_example("cmake", "FetchContent"), "main.cpp": MAIN}
        build = build_project(self.folder / "consumer", files, f"-DWICKER_URL={origin.as_uri()}",
                              "-DCMAKE_UNITY_BUILD=ON")
        self.assert_american_put(run(build / "desk"))
        self.assert_no_leaked_flags(build)
        self.assertEqual({path.name for path in build.glob("_deps/wicker-build/*/")} & {"tools", "tests"}, set())
        self.assertIn("CMAKE_BUILD_TYPE:STRING=\n", (build / "CMakeCache.txt").read_text())

    def test_a_missing_dependency_skips_its_part_unless_all_are_required(self):
        configure = ["cmake", "-S", ROOT, "-B", self.folder, "-G", "Ninja"]
        missing = [f"-DCMAKE_DISABLE_FIND_PACKAGE_{name}=ON" for name in ("QuantLib", "pybind11", "MPI", "doctest")]
        output = run(*configure, *missing)
        for part in ("the QuantLib engine", "the Python module", "wicker-mpi", "the tests"):
            self.assertIn(f"skipping {part}", output)
        with self.assertRaisesRegex(AssertionError, "cannot build the QuantLib engine"):
            run(*configure, "-DWICKER_REQUIRE_ALL=ON")


if __name__ == "__main__":
    unittest.main()
