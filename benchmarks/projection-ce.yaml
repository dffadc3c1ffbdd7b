# Rows for projection.py: they stop in the quick profile and finish within minutes in the full one.
problem: ce
prove: yes
graphs:
  - {graph: ce-rgraph1, k: 20}
  - {graph: ce-rgraph2, k: 20}
  - {graph: ce-rgraph3, k: 18}
  - {graph: ce-rgraph4, k: 18}
