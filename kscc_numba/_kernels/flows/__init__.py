"""Disjoint paths and flows."""
