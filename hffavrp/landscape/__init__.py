"""Landscape analysis under the exchange neighbourhood. docs/landscape.md defines each statistic."""

# The limits on the length of the walk. They stand here so that `--help` need not import numpy.
MIN_STEPS, MAX_STEPS = 100, 10**7
