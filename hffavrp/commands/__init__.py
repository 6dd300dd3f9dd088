"""The work of each `hffavrp` command, one a file, imported only when that command runs."""
