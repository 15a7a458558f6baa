"""Several tables as one shop. Each is about something, and those that share a key are joined.

`parts` lists the tables and `keys` compares their columns. `times` finds the table of times, and `orders` any
list of orders for it. `details`, `machines` and `changeovers` add the others. `joining` takes these in turn.
"""
