"""The truth about the relocate distance. Its oracles take the `Fleet` as a first argument."""
