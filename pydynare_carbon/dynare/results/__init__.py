"""From what a command left to labelled tables: one module for each kind of result."""
