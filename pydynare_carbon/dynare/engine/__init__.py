"""Finding, starting, calling and stopping Octave."""
