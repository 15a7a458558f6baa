"""The dashboard: one script per page, and what they share, in a folder per job."""
