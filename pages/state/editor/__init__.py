"""The table editor's text, and what each action on it does to the document."""
