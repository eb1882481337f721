"""What users ask of a robot besides its workspace: clearance, tilt, aim, a part's place, loads and motion."""
