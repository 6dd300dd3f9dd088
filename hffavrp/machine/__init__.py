"""How work meets the hardware: compiled kernels and cores."""
