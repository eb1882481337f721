"""Scripts for working on Mechdesk."""
