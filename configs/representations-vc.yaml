# yaml-language-server: $schema=schema.json
# What should a solver use today? The tuned structures, bit rows, and what real solvers use.
version: 1
title: "The representations: Vertex Cover"
reproduces: representations
problem: vc
contenders:
  - al
  - am
  - hybrid
  - bitset
  - shrinking
  - flags
  - dancing-links
  - {file: examples/twin_lists.py, label: twin lists}
prove: answer
limits: {time: {quick: 2s}}
graphs:
  - {graph: p_hat300-2, smoke: yes}
  - p_hat500-2
  - p_hat700-3
  - {graph: 120-cell-300, k: 152}
