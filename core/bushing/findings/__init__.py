"""The bushing's figures and checks, and what was not checked."""
