# yaml-language-server: $schema=schema.json
# Does hybrid still win against a byte matrix and against bitsets?
version: 1
title: "Four representations: Vertex Cover"
reproduces: representations
problem: vc
contenders: [al, am, hybrid, bitset]
prove: answer
graphs:
  - {graph: p_hat300-2, smoke: yes}
  - p_hat500-2
  - p_hat700-3
  - {graph: 120-cell-300, k: 152}
