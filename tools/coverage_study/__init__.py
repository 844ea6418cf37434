"""The parts of tools/coverage.py: random trades, their reference values, and the verdicts."""
