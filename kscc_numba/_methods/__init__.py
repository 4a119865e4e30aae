"""The algorithms, in a room for each kind of question."""
