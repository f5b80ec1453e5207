"""pandas in; tables, figures and HTML out. Nothing here solves a model."""
