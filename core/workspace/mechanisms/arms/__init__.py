"""Serial arms: their chain of joints, how it is read, and how its workspace is covered."""
