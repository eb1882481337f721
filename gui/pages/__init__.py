"""The pages in the middle of a tab."""
