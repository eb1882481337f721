"""The hob as a solid and as drawings."""
