"""Second stage: finds the tables of a grid, and proposes a role for each row and column."""
