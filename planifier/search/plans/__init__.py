"""The search over plans, in which each copy of each machine has an order of its own."""
