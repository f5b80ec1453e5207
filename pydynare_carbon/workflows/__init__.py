"""Whole jobs, from what a user asks for to a results folder. Only this layer joins the others."""
