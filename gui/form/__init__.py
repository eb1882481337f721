"""Forms made from input declarations."""
