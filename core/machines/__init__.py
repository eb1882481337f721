"""The further tools, which the Tools menu opens."""
