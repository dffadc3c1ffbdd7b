# Rows for projection.py: they stop in the quick profile and finish within minutes in the full one.
problem: vc
prove: yes
graphs:
  - p_hat300-1
  - p_hat700-2
  - p_hat1000-3
  - p_hat1500-3
  - {graph: 120-cell-300, k: 156}
