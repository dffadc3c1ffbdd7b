# Rows for projection.py, sized to take AL about 15 s. Tune the estimator on other rows.
problem: ce
graphs:
  - {generate: planted, vertices: 60, clusters: 4, edits: 36, seeds: 403, k: 22}
  - {generate: planted, vertices: 80, clusters: 8, edits: 36, seeds: 414, k: 23}
  - {generate: planted, vertices: 100, clusters: 4, edits: 36, seeds: 423, k: 20}
  - {generate: planted, vertices: 120, clusters: 12, edits: 36, seeds: 433, k: 22}
  - {generate: planted, vertices: 150, clusters: 5, edits: 36, seeds: 444, k: 21}
  - {generate: planted, vertices: 240, clusters: 6, edits: 36, seeds: 471, k: 19}
  - {generate: planted, vertices: 300, clusters: 15, edits: 36, seeds: 480, k: 18}
  - {generate: planted, vertices: 400, clusters: 20, edits: 36, seeds: 490, k: 18}
  - {generate: planted, vertices: 350, clusters: 5, edits: 36, seeds: 504, k: 16}
