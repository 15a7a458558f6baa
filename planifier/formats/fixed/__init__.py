"""Formats with a syntax of their own, where little has to be guessed: benchmarks, tags and JSON."""
