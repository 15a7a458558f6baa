"""A beam for due dates and flow time on a long shop, where the rules waste much of its time."""
