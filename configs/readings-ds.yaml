# yaml-language-server: $schema=schema.json
# The lean reading of the paper beside the other obvious ones, as plain programs on one tree.
version: 1
title: "Readings: Dominating Set"
reproduces: readings
problem: ds
contenders:
  - al-plain
  - hybrid-plain
  - al-linked
  - {representation: al-plain, reading: literal, over: none}
  - {representation: hybrid-plain, reading: literal, over: al-plain literal}
  - {representation: al-plain, reading: all-pairs, over: none}
  - {representation: hybrid-plain, reading: all-pairs, over: al-plain all-pairs}
  - {representation: al-plain, reading: marks, over: none}
  - {representation: hybrid-plain, reading: marks, over: al-plain marks}
prove: answer
limits: {time: {quick: 2s}}
graphs:
  - {graph: ds-rgraph1, paper: {baseline: 21 min 4 sec, contender: 4 min 11 sec}, smoke: yes}
  - {graph: ds-rgraph5, paper: {baseline: 3 hr 31 min, contender: 28 min 20 sec}}
  - {graph: ds-rgraph10, paper: {baseline: 1 hr 36 min, contender: 7 min 13 sec}}
  - {graph: ds-rgraph17, paper: {baseline: 28 min 32 sec, contender: 1 min 10 sec}}
