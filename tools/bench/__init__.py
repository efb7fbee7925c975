"""Times polyconv beside other programs, on instances built from formulas."""
