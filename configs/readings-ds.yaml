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
  - {graph: ds-rgraph1, paper: {baseline: 21min 4s, contender: 4min 11s}, smoke: yes}
  - {graph: ds-rgraph5, paper: {baseline: 3h 31min, contender: 28min 20s}}
  - {graph: ds-rgraph10, paper: {baseline: 1h 36min, contender: 7min 13s}}
  - {graph: ds-rgraph17, paper: {baseline: 28min 32s, contender: 1min 10s}}
