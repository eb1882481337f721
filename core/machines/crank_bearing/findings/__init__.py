"""The bearing's figures and checks, and what was not checked."""
