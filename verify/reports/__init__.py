"""Results as Markdown. Nothing here computes a verdict, and nothing depends on the clock."""
