"""Landscape analysis under the exchange neighbourhood. docs/landscape.md defines each statistic."""
