"""The guesses about a table whose file does not say how to read it."""
