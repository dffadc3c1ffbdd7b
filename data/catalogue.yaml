# Sources and checksums of the DIMACS graphs.
