"""The example trades price, and they and the program agree with the schema."""
import json
import re
import unittest

import jsonschema

from support import DATA, PUT, price, results

SCHEMA = json.loads((DATA / "trade.schema.json").read_text(encoding="utf-8"))
EXAMPLES = DATA / "examples"


class ExamplesTest(unittest.TestCase):
    def test_the_examples_fit_the_schema_and_price(self) -> None:
        # Both values are from the reference trades in data/references.
        known = {"american-basket": 6.229837959, "crack-spread": 8.698256775}
        found = {}
        for path in [*EXAMPLES.glob("*.json"), EXAMPLES / "book.csv", EXAMPLES / "notes.csv"]:
            if path.suffix == ".json":
                jsonschema.validate(json.loads(path.read_text(encoding="utf-8")), SCHEMA)
            run = price(path, "--json", "--tol", "1e-3")
            self.assertEqual((run.returncode, run.stderr), (0, ""))
            found |= {result["id"]: result["price"] for result in results(run.stdout)}
        self.assertLessEqual({"worst-of", "single", "exchange", "basket", "best-of", "phoenix"}, set(found))
        for name, value in known.items():
            self.assertAlmostEqual(found[name], value, delta=1e-3 * value)

    def test_the_schema_has_the_fields_of_the_program(self) -> None:
        section = price("--help").stdout.split("overrides the file")[1].split("\n\n")[0]
        flags = re.findall(r"^  --([a-z-]+)", section, re.MULTILINE)
        self.assertEqual([flag.replace("-", "_") for flag in flags], list(SCHEMA["properties"]))

    def test_the_schema_refuses_what_the_program_does(self) -> None:
        jsonschema.validate(PUT, SCHEMA)
        for change in [{"vols": 20}, {"spots": [-1]}, {"spots": [1, 2]}, {"strke": 1}, {"exercise": "bermudan"},
                       {"exercise_times": [0.5]}, {"fx_vols": 0.1}, {"correlation": 1.5}]:
            with self.subTest(change):
                self.assertRaises(jsonschema.ValidationError, jsonschema.validate, PUT | change, SCHEMA)
                self.assertEqual(price("-", book=json.dumps(PUT | change)).returncode, 2)


if __name__ == "__main__":
    unittest.main()
