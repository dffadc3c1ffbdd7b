"""Config -> instances -> measurement -> store -> report, and the command line."""
