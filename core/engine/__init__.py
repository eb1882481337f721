"""Worker processes, in which the window's models, views, solids and exports run. Scripts need none of this."""
