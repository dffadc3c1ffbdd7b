"""The walk that all the paper's searches share, and the probes that estimate its tree."""
