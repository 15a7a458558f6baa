"""The figures of one schedule."""
