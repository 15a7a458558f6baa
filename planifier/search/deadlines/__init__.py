"""Late jobs, maximum lateness and makespan with releases, in a shop that flows freely."""
