"""RAOs and scores: from sheets by a mapping, and from the files of solvers."""
