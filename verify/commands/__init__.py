"""One command a file. Each imports its heavy modules inside its function, after validation."""
