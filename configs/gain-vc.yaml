# yaml-language-server: $schema=schema.json
# The hybrid's two ideas, in all four combinations, as plain programs.
version: 1
title: "The two ideas: Vertex Cover"
reproduces: gain
problem: vc
contenders:
  - {representation: al-plain, label: neither}
  - {representation: al-indexed, label: index matrix}
  - {representation: al-implicit, label: implicit undo}
  - {representation: hybrid-plain, label: both}
prove: answer
limits: {time: {quick: 2s}}
graphs:
  - {graph: p_hat300-2, smoke: yes}
  - p_hat500-1
  - p_hat700-2
  - p_hat1500-3
