# yaml-language-server: $schema=../schema.json
# A sweep over generated graphs. Copy this file, edit it, and run `hybridbench run sweep.yaml`.
version: 1
title: Vertex Cover on random graphs
problem: vc                   # vc, ds or ce
contenders: [al, hybrid, bitset]  # the first is the baseline of every speed-up
seeds: 1..3                   # several seeds give a mean and a spread
limits:
  time: 10s                   # for each contender on each row
  nodes: 1e8
graphs:
  - generate: gnm
    vertices: [100, 120]      # a list,
    density: {from: 0.2, to: 0.6, step: 0.2}  # or a range with both ends
  - generate: regular
    vertices: 60
    degree: 4
    k: [33, 36]               # ask for a cover of at most this size, in place of the optimum
    smoke: yes                # the smoke profile runs only the entries marked so
