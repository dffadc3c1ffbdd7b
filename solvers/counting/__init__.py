"""What the searches that count their solutions share, the paper's and the modern ones."""
