# yaml-language-server: $schema=schema.json
# The hybrid's two ideas, in all four combinations, as plain programs.
version: 1
title: "The two ideas: Cluster Editing"
reproduces: gain
problem: ce
contenders:
  - {representation: al-plain, label: neither}
  - {representation: al-indexed, label: index matrix}
  - {representation: al-implicit, label: implicit undo}
  - {representation: hybrid-plain, label: both}
prove: answer
limits: {time: {quick: 2s}}
graphs:
  - {graph: ce-rgraph1, k: 15, smoke: yes}
  - {graph: ce-rgraph3, k: 15}
  - {graph: ce-rgraph4, k: 15}
