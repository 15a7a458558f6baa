"""Time: its unit, the working calendar, and how people write dates and hours."""
