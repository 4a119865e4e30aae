"""Dendrograms over k and over thresholds, by one recursion that halves the levels."""
