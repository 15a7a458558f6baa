"""The tuned searches for the paper's problem: makespan, in a shop without rules."""
