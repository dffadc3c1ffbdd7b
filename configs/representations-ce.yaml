# yaml-language-server: $schema=schema.json
# What should a solver use today? The tuned structures, bit rows, and what real solvers use.
version: 1
title: "The representations: Cluster Editing"
reproduces: representations
problem: ce
contenders:
  - al
  - am
  - hybrid
  - bitset
  - shrinking
  - flags
  - dancing-links
prove: answer
limits: {time: {quick: 2s}}
graphs:
  - {graph: ce-rgraph1, k: 15, smoke: yes}
  - {graph: ce-rgraph3, k: 15}
  - {graph: ce-rgraph4, k: 15}
