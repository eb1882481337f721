"""The window. It holds no formula: every tab is built from a tool's declarations and its result."""

import core  # noqa: F401  (it keeps the import paths of earlier releases)
