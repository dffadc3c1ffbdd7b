# yaml-language-server: $schema=schema.json
# The lean reading of the paper beside the other obvious ones, as plain programs on one tree.
version: 1
title: "Readings: Vertex Cover"
reproduces: readings
problem: vc
contenders:
  - al-plain
  - hybrid-plain
  - al-linked
prove: answer
limits: {time: {quick: 2s}}
graphs:
  - {graph: p_hat500-1, paper: {baseline: 3 hr 48 min, contender: 1 hr 23 min}}
  - {graph: p_hat700-2, paper: {baseline: 15 min 10 sec, contender: 3 min 44 sec}, smoke: yes}
  - graph: p_hat1500-3
    paper: {baseline: 20 min 57 sec, contender: 5 min 3 sec}
    limits: {time: {quick: 6s}}  # with less, linked lists do not get to their samples
