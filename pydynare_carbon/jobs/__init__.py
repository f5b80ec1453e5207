"""One module for each verb, on one skeleton. A long report is composed in a module beside it."""
