"""What every search and representation is built on: the graph, compilation, vectors, the walk."""
