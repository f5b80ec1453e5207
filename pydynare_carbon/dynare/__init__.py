"""Any .mod file: find the engine, own an Octave process, load, solve, and label the results."""
