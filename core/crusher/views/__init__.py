"""The crusher's plots and scenes."""
