"""The words that every stage shares: sizes, claims, verdicts and limits."""
