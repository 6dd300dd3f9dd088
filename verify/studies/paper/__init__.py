"""Every checkable statement of RR-7263, and the lemmas of docs/proof.md (docs/paper.md)."""
