# yaml-language-server: $schema=schema.json
# Which representation is fastest at each size and density? Most of these trees are far too large to
# finish or to project, so the race compares the time per node over the start of each.
version: 1
title: "The map: Dominating Set"
reproduces: map
problem: ds
contenders:
  - hybrid
  - al
  - am
  - bitset
  - shrinking
  - flags
  - dancing-links
  - {file: examples/twin_lists.py, label: twin lists}
limits: {time: {smoke: 0.05s, quick: 0.4s, full: 20s}}
project: no
graphs:
  - generate: gnm
    vertices: [64, 128, 256, 512, 1024]  # beyond that, lists take seconds over the first node
    density: [0.01, 0.03, 0.1, 0.3, 0.6, 0.9]
