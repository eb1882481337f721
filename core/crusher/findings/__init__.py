"""The figures and checks of each analysis."""
