"""The figures and checks of a gear pair, and what was not checked."""
