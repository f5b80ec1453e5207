"""Many solves: grids, workers, executors, the results folder, and resuming."""
