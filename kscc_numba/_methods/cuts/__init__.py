"""Minimum cuts: of a whole graph, between two sets, and to a root."""
