"""The paper: parameters, scenarios, the templates, transitions, and the published numbers."""
