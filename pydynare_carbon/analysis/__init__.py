"""Questions asked of any solved model: statistics, welfare, targets and best values."""
