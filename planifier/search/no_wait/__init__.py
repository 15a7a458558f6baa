"""The tuned search for makespan when no job may wait, which is a travelling salesman's tour."""
