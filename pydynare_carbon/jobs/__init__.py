"""One module for each command: cases in, results out. Its report is composed beside it."""
