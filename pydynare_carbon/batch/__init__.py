"""Many solves: workers, executors, the results folder, and resuming."""
