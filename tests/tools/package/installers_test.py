"""What cpack builds works where it is unpacked."""
import json
import re
import site
import sys
import unittest

from support import AMERICAN_PUT, BUILD, ROOT, PackageTest, run


class Installers(PackageTest):
    def pack(self, generator, pattern):
        run("cpack", "--config", BUILD / "CPackConfig.cmake", "-G", generator, "-B", self.folder)
        return list(self.folder.glob(pattern))

    def assert_works(self, prefix):
        result = json.loads(run(prefix / "bin" / "wicker", "price", "-", "--json", input=json.dumps(AMERICAN_PUT)))
        self.assert_american_put(str(result["price"]))
        script = f"import wicker; print(wicker.price(**{AMERICAN_PUT}).price, wicker.__file__)"
        output = run(sys.executable, "-c", script, cwd=self.folder,
                     env={"PYTHONPATH": ":".join(site.getsitepackages([str(prefix)]))})
        self.assert_american_put(output)
        self.assertIn(str(prefix), output)
        for name in ("py.typed", "__init__.pyi", "wicker-config.cmake", "pricing.hpp", "trade.schema.json"):
            self.assertTrue(any(prefix.rglob(name)), name)

    def assert_documented(self, prefix):
        pages = list((prefix / "share").rglob("*.md"))
        self.assertIn("library.md", [page.name for page in pages])
        for page in pages:
            for link in re.findall(r"\]\((?!\w+:)([^)#\s]+)[^)]*\)", page.read_text(encoding="utf-8")):
                self.assertTrue((page.parent / link).exists(), f"{page.name} links to {link}")

        def complete(*words):
            script = 'source "$0"; COMP_WORDS=(wicker "$@") COMP_CWORD=$#; _wicker; echo "${COMPREPLY[@]}"'
            return run("bash", "-c", script, prefix / "share/bash-completion/completions/wicker", *words).split()

        roff = ["groff", "-k", "-man", "-Tutf8", "-P-cbou", "-rHY=0", prefix / "share/man/man1/wicker.1"]
        self.assertEqual(run("bash", "-c", '"$@" -ww -z 2>&1', "bash", *roff), "")
        man_page = run(*roff)
        self.assertEqual(complete("pr") + complete("lfa", "two") + complete("price", ""), ["price", "two-grid"])
        for command in (*([name] for name in complete("")), ["lfa", "smoothing"]):
            names = re.findall(r"(?m)^  (-\S+)", run(prefix / "bin" / "wicker", *command, "--help"))
            options = set(",".join(names).split(",")) - {"-h"}
            self.assertEqual(set(complete(*command, "-")), options, command)
            for option in options:
                self.assertIn(option, man_page)

    def test_debs(self):
        debs = {deb.name.split("_")[0]: deb for deb in self.pack("DEB", "*.deb")}
        depends = {name: run("dpkg-deb", "--field", deb, "Depends") for name, deb in debs.items()}
        self.assertEqual(set(debs), {"wicker", "libwicker-dev", "python3-wicker", "wicker-mpi"})
        self.assertIn("libstdc++6", depends["wicker"])
        self.assertNotRegex(depends["wicker"], "mpi|python|-dev|gomp")
        self.assertIn("python3-numpy", depends["python3-wicker"])
        self.assertIn("libfmt-dev", depends["libwicker-dev"])
        self.assertIn("mpi", depends["wicker-mpi"])
        self.assertNotRegex(" ".join(depends.values()), "quantlib|hypre")
        for field in ("Breaks", "Replaces"):
            self.assertEqual(run("dpkg-deb", "--field", debs["libwicker-dev"], field).strip(), "wicker (<< 1.1.0)")

        run("dpkg-deb", "--extract", debs.pop("wicker"), self.folder / "root")
        self.assert_documented(self.folder / "root" / "usr")
        for deb in debs.values():
            run("dpkg-deb", "--extract", deb, self.folder / "root")
        self.assert_works(self.folder / "root" / "usr")

    def test_tarball(self):
        (tarball,) = self.pack("TGZ", "*.tar.gz")
        run("tar", "--extract", "--file", tarball, "--one-top-level=root", "--strip-components=1", cwd=self.folder)
        self.assert_works(self.folder / "root")
        self.assert_documented(self.folder / "root")

    def test_python_finds_the_module_under_its_own_prefixes(self):
        searched = [*site.getsitepackages(), site.getusersitepackages()]
        for prefix in ("/usr", "/usr/local", site.getuserbase()):
            folder = run(sys.executable, ROOT / "tools" / "python" / "site_folder.py", prefix).strip()
            self.assertIn(f"{prefix}/{folder}", searched)


if __name__ == "__main__":
    unittest.main()
