"""The operations on a graph that searches use and representations implement."""
