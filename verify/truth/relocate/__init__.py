"""The truth about the relocate distance. Its oracles take the `Vehicles` as a first argument."""
