"""How a piece is split: the driver, and one file for each method."""
