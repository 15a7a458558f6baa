"""What a caller gives an instance, checked: times, names, the jobs' data and the shop's rules."""
