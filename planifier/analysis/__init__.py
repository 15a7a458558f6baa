"""Questions about many sequences: their ranking, ties, spread and trade-offs."""
