"""The tuned search for flow time and tardiness, weighted or not, in a shop whose only rule is releases."""
