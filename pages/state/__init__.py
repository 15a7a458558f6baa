"""What belongs to one visitor, and the forms in which it is saved."""
