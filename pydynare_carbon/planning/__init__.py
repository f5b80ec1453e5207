"""From a request to the cases to solve. Nothing is solved here."""
