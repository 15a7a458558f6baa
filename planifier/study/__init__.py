"""Experiments over many instances, and their statistics."""
