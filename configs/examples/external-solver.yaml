# yaml-language-server: $schema=../schema.json
# Any program that reads a PACE graph on standard input and prints a PACE solution can compete.
# This one needs OR-Tools: pip install '.[cpsat]'
# It loses to `modern` on the graphs below, but often wins on large sparse ones: add your own.
version: 1
title: CP-SAT beside modern
problem: ds
contenders:
  - command: ["{python}", cpsat.py]  # no shell; {python} is the Python that runs hybridbench
    label: CP-SAT
  - modern
limits:
  time: {smoke: 20s, quick: 30s}
  memory: 4GB
graphs:
  - {graph: friends.edges, smoke: yes}
  - ds-rgraph1
  - ds-rgraph2
  - ds-rgraph3
  - ds-rgraph5
