"""What the modern solvers share, such as the search of a large graph part by part."""
