# yaml-language-server: $schema=schema.json
# The hybrid's two ideas, in all four combinations, as plain programs.
version: 1
title: "The two ideas: Dominating Set"
reproduces: gain
problem: ds
contenders:
  - {representation: al-plain, label: neither}
  - {representation: al-indexed, label: index matrix}
  - {representation: al-implicit, label: implicit undo}
  - {representation: hybrid-plain, label: both}
prove: answer
limits: {time: {quick: 2s}}
graphs:
  - {graph: ds-rgraph1, smoke: yes}
  - ds-rgraph10
  - ds-rgraph17
