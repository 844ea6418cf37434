"""What cpack builds works where it is unpacked."""
import json
import site
import sys
import unittest

from support import AMERICAN_PUT, BUILD, ROOT, PackageTest, run


class Installers(PackageTest):
    def pack(self, generator, pattern):
        run("cpack", "--config", BUILD / "CPackConfig.cmake", "-G", generator, "-B", self.folder)
        (installer,) = self.folder.glob(pattern)
        return installer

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

    def test_deb(self):
        deb = self.pack("DEB", "*.deb")
        run("dpkg-deb", "--extract", deb, self.folder / "root")
        self.assert_works(self.folder / "root" / "usr")
        depends = {entry.split()[0] for entry in run("dpkg-deb", "--field", deb, "Depends").split(",")}
        self.assertLessEqual({"libc6", "libstdc++6", "libgomp1", "python3", "python3-numpy"}, depends)
        self.assertFalse([name for name in depends if "quantlib" in name or "hypre" in name])

    def test_tarball(self):
        tarball = self.pack("TGZ", "*.tar.gz")
        run("tar", "--extract", "--file", tarball, "--one-top-level=root", "--strip-components=1", cwd=self.folder)
        self.assert_works(self.folder / "root")

    def test_python_finds_the_module_under_its_own_prefixes(self):
        searched = [*site.getsitepackages(), site.getusersitepackages()]
        for prefix in ("/usr", "/usr/local", site.getuserbase()):
            folder = run(sys.executable, ROOT / "tools" / "python" / "site_folder.py", prefix).strip()
            self.assertIn(f"{prefix}/{folder}", searched)


if __name__ == "__main__":
    unittest.main()
