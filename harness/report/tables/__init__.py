"""Tables, as text for each kind of output and as CSV files."""
