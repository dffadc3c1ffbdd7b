# yaml-language-server: $schema=schema.json
# What should a solver use today? The tuned structures, bit rows, and what real solvers use.
version: 1
title: "The representations: Dominating Set"
reproduces: representations
problem: ds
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
  - ds-rgraph2
  - {graph: ds-rgraph3, smoke: yes}
  - ds-rgraph6
  - ds-rgraph11
