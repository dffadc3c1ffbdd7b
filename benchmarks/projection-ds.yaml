# Rows for projection.py, sized to take AL about 15 s. Tune the estimator on other rows.
problem: ds
graphs:
  - {generate: gnm, vertices: 115, density: 0.06, seeds: 210}
  - {generate: gnm, vertices: 120, density: 0.08, seeds: 223}
  - {generate: gnm, vertices: 153, density: 0.15, seeds: 241}
  - {generate: gnm, vertices: 311, density: 0.45, seeds: 285}
  - {generate: regular, vertices: 88, degree: 6, seeds: 291}
  - {generate: regular, vertices: 110, degree: 12, seeds: 301}
  - {generate: p_hat, vertices: 299, density: 0.25, seeds: 313}
  - {generate: gnm, vertices: 122, density: 0.1, seeds: 600}
  - {generate: gnm, vertices: 127, density: 0.13, seeds: 611}
  - {generate: gnm, vertices: 215, density: 0.28, seeds: 630}
  - {generate: gnm, vertices: 239, density: 0.38, seeds: 644}
