"""The pages in the middle of a tab."""

# The keys of the pages that every tab has.
COMPARE, SWEEP, SOLVE, TOLERANCES = "compare:", "sweep:", "solve:", "tolerances:"
STUDIES = {COMPARE: "Compare", SWEEP: "Sweep", SOLVE: "Solve", TOLERANCES: "Tolerances"}
