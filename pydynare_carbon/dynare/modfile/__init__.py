"""A user's files: reading them, macros, includes, the preprocessor and its driver."""
