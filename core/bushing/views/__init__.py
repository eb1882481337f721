"""The bushing's plots and sketch."""
