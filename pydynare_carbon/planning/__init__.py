"""From a target and a verb's arguments to the cases to solve."""
