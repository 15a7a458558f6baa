"""The document as a file, a link and a tab's copy."""
