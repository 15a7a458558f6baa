"""Parts of pages: widgets and layout."""
