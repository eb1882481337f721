"""The full equations of motion, and what is found by integrating them."""
