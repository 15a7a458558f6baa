"""Annealing a long sequence, where few random moves are any good: each chain aims its own."""
