"""The number of late jobs, in a shop that flows freely."""
