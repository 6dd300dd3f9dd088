"""From a tally to verdicts, each with its evidence."""
