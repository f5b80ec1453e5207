"""Searches over parameters, for targets or for a best value, and comparisons of results."""
