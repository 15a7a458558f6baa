"""The arithmetic of what-if questions: other orders, other shops, faster machines, smaller buffers."""
