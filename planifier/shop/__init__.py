"""The problem, stated once: what a shop is, how a sequence runs in it, and what the sequence costs."""
