"""The truth about the exchange distance."""
