"""Integer points."""
