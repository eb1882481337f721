"""The hob's figures and checks, and what was not checked."""
