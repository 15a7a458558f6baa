"""The dashboard: one script per page, over what they share in `common`."""
