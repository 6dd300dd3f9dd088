"""Tests that the Python code answers as the functions proved in Coq do (docs/proof.md)."""
