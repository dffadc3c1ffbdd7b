"""One strong exact algorithm for each problem."""
