"""Edge components, minimum cuts and dendrograms of graphs with weights."""
