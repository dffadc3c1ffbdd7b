# Rows for projection.py, sized to take AL about 15 s. Tune the estimator on other rows.
problem: vc
graphs:
  - {generate: gnm, vertices: 188, density: 0.05, seeds: 105}
  - {generate: gnm, vertices: 175, density: 0.1, seeds: 113}
  - {generate: gnm, vertices: 212, density: 0.2, seeds: 124}
  - {generate: gnm, vertices: 327, density: 0.35, seeds: 132}
  - {generate: gnm, vertices: 544, density: 0.5, seeds: 142}
  - {generate: gnm, vertices: 1103, density: 0.7, seeds: 155}
  - {generate: p_hat, vertices: 318, density: 0.25, seeds: 165}
  - {generate: p_hat, vertices: 458, density: 0.4, seeds: 171}
  - {generate: p_hat, vertices: 627, density: 0.55, seeds: 182}
  - {generate: p_hat, vertices: 1423, density: 0.75, seeds: 191}
  - {generate: regular, vertices: 144, degree: 6, seeds: 202}
