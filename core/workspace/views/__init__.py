"""The workspace's plots and scenes."""
