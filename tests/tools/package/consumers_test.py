"""Other projects use the library, with the CMake files that docs/library.md shows."""
import json
import os
import pathlib
import re
import unittest

from support import BUILD, ROOT, PackageTest, build_project, library_example, run

MAIN = library_example("cpp", "<wicker/pricing.hpp>")

EVERY_TARGET = """
find_package(wicker REQUIRED COMPONENTS multigrid pde pricing quantlib)
find_package(OpenMP REQUIRED)
add_library(plugin SHARED main.cpp)
target_link_libraries(plugin PRIVATE wicker::multigrid wicker::pde wicker::quantlib)
add_executable(openmp_host ${HOSTS}/openmp_host.cpp)
target_link_libraries(openmp_host PRIVATE wicker::pricing OpenMP::OpenMP_CXX)
"""

EIGEN_HOSTS = """
cmake_minimum_required(VERSION 3.22)
project(hosts CXX)
find_package(wicker REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)
link_libraries(wicker::pricing Eigen3::Eigen)
add_executable(vectorised ${HOSTS}/eigen_host.cpp)
target_compile_options(vectorised PRIVATE -O0 ${VECTOR_FLAGS})
add_executable(sanitized ${HOSTS}/eigen_host.cpp)
target_compile_options(sanitized PRIVATE -fsanitize=address)
target_link_options(sanitized PRIVATE -fsanitize=address)
"""
HOSTS = f"-DHOSTS={ROOT / 'tests' / 'tools' / 'package' / 'hosts'}"


class Consumers(PackageTest):
    def assert_no_leaked_flags(self, build):
        (command,) = (entry["command"] for entry in json.loads((build / "compile_commands.json").read_text())
                      if "desk.dir" in entry["command"])
        self.assertNotRegex(command, r" -(W|O|D|f|m)|eigen")

    def test_installed_package(self):
        prefix = self.install()
        files = {"CMakeLists.txt": library_example("cmake", "find_package") + EVERY_TARGET, "main.cpp": MAIN}
        build = build_project(self.folder / "consumer", files, f"-DCMAKE_PREFIX_PATH={prefix}", HOSTS,
                              "-DCMAKE_DISABLE_FIND_PACKAGE_Eigen3=ON")
        self.assert_american_put(run(build / "desk"))
        self.assert_no_leaked_flags(build)
        for binding in ({}, {"OMP_PROC_BIND": "true"}, {"OMP_PLACES": "threads"}):
            run(build / "openmp_host", len(os.sched_getaffinity(0)), env=binding)
        for path in prefix.glob("lib*/**/*.cmake"):
            for place in (ROOT, BUILD, self.folder):
                self.assertNotIn(f"{place}/", path.read_text(), path)
        for header in prefix.glob("include/wicker/*"):
            self.assertNotRegex(header.read_text(), r'#include ("|<(hwy|omp|nlohmann|fmt))', header)

    def test_hosts_that_build_eigen_with_other_flags(self):
        prefix = self.install()
        symbols = run("nm", "--demangle", *prefix.glob("lib*/**/libwicker_*.a"))
        self.assertIn("wicker::price", symbols)
        self.assertEqual(re.findall(r".*(?:\bEigen::| GOMP_).*", symbols)[:3], [])
        has_avx2 = "avx2" in pathlib.Path("/proc/cpuinfo").read_text()
        flags = "-mavx2;-mfma" if has_avx2 else "-DEIGEN_MAX_ALIGN_BYTES=32"
        build = build_project(self.folder / "hosts", {"CMakeLists.txt": EIGEN_HOSTS}, f"-DCMAKE_PREFIX_PATH={prefix}",
                              HOSTS, f"-DVECTOR_FLAGS={flags}")
        for host in ("vectorised", "sanitized"):
            self.assert_american_put(run(build / host))

    def test_the_package_insists_on_its_own_fmt_and_quantlib(self):
        other = self.folder / "other"
        (other / "ql").mkdir(parents=True)
        (other / "ql" / "version.hpp").write_text('#define QL_VERSION "1.99"\n')
        (other / "fmt-config.cmake").write_text("add_library(fmt::fmt INTERFACE IMPORTED)\n")
        (other / "fmt-config-version.cmake").write_text("set(PACKAGE_VERSION 99)\nset(PACKAGE_VERSION_COMPATIBLE ON)\n")
        (other / "CMakeLists.txt").write_text("cmake_minimum_required(VERSION 3.22)\nproject(desk CXX)\n"
                                              "find_package(wicker REQUIRED ${PARTS})\nmessage(STATUS fmt=${fmt_DIR})")
        configure = ["cmake", "-S", other, "-B", other / "build", "-G", "Ninja", f"-DQuantLib_INCLUDE_DIR={other}",
                     f"-DCMAKE_PREFIX_PATH={other};{self.install()}"]
        output = run(*configure)
        self.assertNotIn(f"fmt={other}", output)
        self.assertRegex(output, "no wicker::quantlib.* 1.99")
        with self.assertRaisesRegex(AssertionError, r"(?s)Reason given.*1\.99"):
            run(*configure, "-DPARTS=quantlib")

    def test_fetch_content(self):
        origin = self.repository()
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
