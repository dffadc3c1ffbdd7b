# yaml-language-server: $schema=schema.json
# The authors' random graphs are not available. Ours have their sizes, so |D| may differ.
# `paper` holds the paper's own figures; `printed: no` marks rows commented out in its source.
version: 1
title: "Table 4: Dominating Set"
reproduces: table4
problem: ds
contenders:
  - {representation: al-plain, reading: literal, label: AL_DS_OPT}
  - {representation: hybrid-plain, reading: literal, label: HYBRID_DS_OPT}
  - {representation: al-plain, label: lean AL, over: none}
  - {representation: hybrid-plain, label: lean hybrid, over: lean AL}
  - {representation: al, label: tuned AL, over: none}
  - {representation: hybrid, label: tuned hybrid, over: tuned AL}
  - {representation: shrinking, over: tuned hybrid}
prove: answer
limits: {time: {quick: 1s}}
graphs:
  - graph: ds-rgraph1
    paper: {answer: 16, baseline: 21min 4s, contender: 4min 11s}
    smoke: yes
  - graph: ds-rgraph2
    paper: {answer: 11, baseline: 5min 5s, contender: 53s, printed: no}
    limits: &brief {time: {quick: 0.2s}}  # printed rows get the time
  - graph: ds-rgraph3
    paper: {answer: 6, baseline: 41s, contender: 5s, printed: no}
    limits: *brief
    smoke: yes
  - graph: ds-rgraph4
    paper: {answer: 14, baseline: 16h 46min, contender: 2h 27min}
  - graph: ds-rgraph5
    paper: {answer: 11, baseline: 3h 31min, contender: 28min 20s}
  - graph: ds-rgraph6
    paper: {answer: 6, baseline: 2min 8s, contender: 12s, printed: no}
    limits: *brief
  - graph: ds-rgraph7
    paper: {answer: 7, baseline: 27min 16s, contender: 2min 1s}
  - graph: ds-rgraph8
    paper: {answer: 9, baseline: 5h 44min, contender: 30min 8s}
  - graph: ds-rgraph9
    paper: {answer: 8, baseline: 1h 20min, contender: 6min 46s}
  - graph: ds-rgraph10
    paper: {answer: 6, baseline: 1h 36min, contender: 7min 13s}
  - graph: ds-rgraph11
    paper: {answer: 4, baseline: 6min 49s, contender: 17s, printed: no}
    limits: *brief
  - graph: ds-rgraph12
    paper: {answer: 8, baseline: 14h 37min, contender: 56min 53s}
  - graph: ds-rgraph13
    paper: {answer: 7, baseline: 1h 30min, contender: 5min 34s}
  - graph: ds-rgraph14
    paper: {answer: 5, baseline: 4h 41min, contender: 16min 19s}
  - graph: ds-rgraph15
    paper: {answer: 3, baseline: 19s, contender: "< 1s", printed: no}
    limits: *brief
    smoke: yes
  - graph: ds-rgraph16
    paper: {answer: 4, baseline: 8min 31s, contender: 17s, printed: no}
    limits: *brief
  - graph: ds-rgraph17
    paper: {answer: 4, baseline: 28min 32s, contender: 1min 10s}
  - graph: ds-rgraph18
    paper: {answer: 8, baseline: 5d 13h 38min, contender: 5h 54min}
  - graph: ds-rgraph19
    paper: {answer: 8, baseline: "> 7d", contender: 8h 14min}
  - graph: ds-rgraph20
    full_only: [AL_DS_OPT]  # one node near the root takes minutes
    paper: {answer: 3, baseline: 4min 37s, contender: 2min 29s, printed: no}
    limits: *brief
  - graph: ds-rgraph21
    full_only: [AL_DS_OPT]
    paper: {answer: 3, baseline: 28min 37s, contender: 6min 36s}
