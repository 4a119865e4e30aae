"""Flows under capacities."""
