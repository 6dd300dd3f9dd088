"""The rest of the paper: its statements, its layers, and feasible solutions."""
