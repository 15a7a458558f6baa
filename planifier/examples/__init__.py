"""Instances that need no file: built in, or drawn from a seed."""
