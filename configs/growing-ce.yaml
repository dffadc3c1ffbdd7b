# yaml-language-server: $schema=schema.json
# Table 5's printed rows, with the lean search. The paper's hybrid keeps added edges apart, under
# NDEG, and `growing` treats them like any other.
version: 1
title: "A hybrid that grows: Cluster Editing"
reproduces: growing
problem: ce
contenders:
  - al-plain
  - hybrid-plain
  - {representation: growing, over: hybrid-plain}
prove: optimum
k: [20, 25, 30]
limits: {time: {quick: 1s}}
graphs:
  - {graph: ce-rgraph1, smoke: yes}
  - ce-rgraph2
  - ce-rgraph3
  - ce-rgraph4
