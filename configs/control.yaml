# yaml-language-server: $schema=schema.json
# Part of every run. Hybrid races itself, so a ratio far from 1 shows that the machine is noisy.
version: 1
title: "Control: hybrid against itself"
reproduces: control
problem: vc
contenders:
  - {representation: hybrid, label: hybrid}
  - {representation: hybrid, label: hybrid again}
limits:
  time: {smoke: 0.8s, quick: 3s, full: 3s}
project: no
graphs:
  - p_hat500-2
