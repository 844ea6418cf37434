"""pip installs the module and the program. It takes them from the build under test, as WICKER_BUILD tells it to."""
import json
import sys
import tarfile
import unittest

from support import AMERICAN_PUT, PackageTest, run


class Pip(PackageTest):
    def assert_installs(self, requirement):
        venv = self.folder / "venv"
        run(sys.executable, "-m", "venv", "--system-site-packages", "--without-pip", venv)
        python, program = venv / "bin" / "python", venv / "bin" / "wicker"
        pip = [python, "-m", "pip", "--isolated", "--no-cache-dir"]
        run(*pip, "install", "--no-index", "--no-build-isolation", requirement)

        result = json.loads(run(program, "price", "-", "--json", input=json.dumps(AMERICAN_PUT)))
        self.assert_american_put(str(result["price"]))
        script = (f"import wicker, importlib.metadata as metadata; print(wicker.price(**{AMERICAN_PUT}).price); "
                  "print(wicker.__file__); print('wicker', metadata.version('wicker'))")
        price, module, version = run(python, "-c", script, cwd=self.folder).splitlines()
        self.assert_american_put(price)
        self.assertIn(str(venv), module)
        self.assertEqual(version, run(program, "--version").strip())
        self.assertLessEqual({"py.typed", "__init__.pyi"}, {path.name for path in venv.glob("lib/*/*/wicker/*")})
        run(*pip, "uninstall", "--yes", "wicker")
        self.assertFalse(program.exists())

    def test_from_a_git_url(self):
        self.assert_installs(f"git+{self.repository().as_uri()}")

    def test_from_a_wheel_that_is_built_from_the_source_archive(self):
        dist = self.folder / "dist"
        run(sys.executable, "-m", "build", "--no-isolation", "--outdir", dist, self.repository())
        self.assert_installs(*dist.glob("*-linux_*.whl"))
        with tarfile.open(*dist.glob("*.tar.gz")) as archive:
            archive.extractall(self.folder / "sources")
        run("cmake", "-S", *self.folder.glob("sources/*"), "-B", self.folder / "build", "-G", "Ninja",
            "-DWICKER_BUILD_TESTS=OFF", "-DWICKER_INSTALL=OFF", "-DCMAKE_DISABLE_FIND_PACKAGE_MPI=ON")


if __name__ == "__main__":
    unittest.main()
