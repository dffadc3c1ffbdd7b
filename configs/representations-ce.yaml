# yaml-language-server: $schema=schema.json
# Does hybrid still win against a byte matrix and against bitsets?
version: 1
title: "Four representations: Cluster Editing"
reproduces: representations
problem: ce
contenders: [al, am, hybrid, bitset]
prove: answer
graphs:
  - {graph: ce-rgraph1, k: 15, smoke: yes}
  - {graph: ce-rgraph3, k: 15}
  - {graph: ce-rgraph4, k: 15}
