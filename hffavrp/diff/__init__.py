"""Two solutions compared for a planner: what changed, as JSON, as text and as a picture."""
