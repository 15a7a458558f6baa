"""The searches behind `enumeration` and `best`. docs/search.md explains how they work."""
