"""Disjoint paths of one unit each, from a start to a set of sinks."""
