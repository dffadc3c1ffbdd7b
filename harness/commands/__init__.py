"""The command line, and the functions behind `hybridbench.run` and `hybridbench.solve`."""
