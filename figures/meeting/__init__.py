"""What a meeting sees of any tool: the comparison, the trade-off, the ballot and the result."""
