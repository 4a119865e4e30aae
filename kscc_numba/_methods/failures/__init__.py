"""What the loss of vertices and edges does to the strong components."""
