"""The pages in the middle of a tab."""

COMPARE, SWEEP = "compare:", "sweep:"  # keys of the two pages that every tab has
