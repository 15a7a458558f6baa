"""The search under shop rules, tuned for makespan with setups, buffers of 0 and pinned jobs."""
