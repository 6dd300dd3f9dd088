"""The exchange distance when every solution on the way must be permitted (docs/feasible.md)."""
