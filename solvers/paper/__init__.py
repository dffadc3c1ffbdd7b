"""The paper's searches, each written once for every representation."""
