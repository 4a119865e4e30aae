"""Queues, sets and sums in flat arrays."""
