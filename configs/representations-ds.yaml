# yaml-language-server: $schema=schema.json
# Does hybrid still win against a byte matrix and against bitsets?
version: 1
title: "Four representations: Dominating Set"
reproduces: representations
problem: ds
contenders: [al, am, hybrid, bitset]
prove: answer
graphs:
  - ds-rgraph2
  - {graph: ds-rgraph3, smoke: yes}
  - ds-rgraph6
  - ds-rgraph11
