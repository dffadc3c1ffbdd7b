"""What the stages hand to each other: jobs, records, and the parts of the paper."""
