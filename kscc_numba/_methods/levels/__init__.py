"""Components for every k, or for every threshold."""
