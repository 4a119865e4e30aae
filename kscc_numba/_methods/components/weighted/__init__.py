"""Edge components of graphs with capacities."""
