"""Any .mod file: running and solving it in Octave, and what is asked of one solution."""
