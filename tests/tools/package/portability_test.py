"""What compiles with Debian 12's fmt and Eigen, and fails with later ones."""
import re
import unittest

from support import ROOT

FOLDERS = ("multigrid", "pde", "pricing", "tools", "tests")
SOURCES = {str(path.relative_to(ROOT)): path.read_text(encoding="utf-8")
           for folder in FOLDERS for path in (ROOT / folder).rglob("*.[ch]pp")}


def files_with(pattern):
    return {name for name, text in SOURCES.items() if re.search(pattern, text)}


class Portability(unittest.TestCase):
    def test_fmt_11_has_join_in_ranges_h(self):
        self.assertLessEqual(files_with(r"fmt::join\b"), files_with("<fmt/ranges.h>"))

    def test_fmt_12_has_format_in_format_h_and_not_in_core_h(self):
        self.assertEqual(files_with("<fmt/core.h>"), set())

    def test_eigen_5_has_all_and_last_only_in_namespaces_such_as_indexing(self):
        self.assertEqual(files_with(r"\bEigen::(all|last|lastN|lastp1)\b"), set())


if __name__ == "__main__":
    unittest.main()
