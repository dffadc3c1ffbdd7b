# yaml-language-server: $schema=schema.json
# The lean reading of the paper beside the other obvious ones, as plain programs on one tree.
version: 1
title: "Readings: Cluster Editing"
reproduces: readings
problem: ce
contenders:
  - al-plain
  - hybrid-plain
  - al-linked
  - {representation: al-plain, reading: literal, over: none}
  - {representation: hybrid-plain, reading: literal, over: al-plain literal}
  - {representation: al-plain, reading: loops, over: none}
  - {representation: hybrid-plain, reading: loops, over: al-plain loops}
  - {representation: al-plain, reading: marks, over: none}
  - {representation: hybrid-plain, reading: marks, over: al-plain marks}
prove: answer
limits: {time: {quick: 2s}}
graphs:
  - {graph: ce-rgraph1, k: 20, paper: {baseline: 7 min 6 sec, contender: 2 min 12 sec}, smoke: yes}
  - {graph: ce-rgraph3, k: 20, paper: {baseline: 28 min 28 sec, contender: 8 min 46 sec}}
  - {graph: ce-rgraph4, k: 20, paper: {baseline: 28 min 31 sec, contender: 4 min 36 sec}}
