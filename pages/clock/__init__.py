"""Clock time. Work pauses on all machines alike, so a calendar only maps the time axis."""
