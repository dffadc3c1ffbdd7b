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
  - {graph: p_hat500-1, paper: {baseline: 3h 48min, contender: 1h 23min}}
  - {graph: p_hat700-2, paper: {baseline: 15min 10s, contender: 3min 44s}, smoke: yes}
  - {graph: p_hat1500-3, paper: {baseline: 20min 57s, contender: 5min 3s}}
