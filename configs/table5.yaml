# yaml-language-server: $schema=schema.json
# The paper's rows are read as exhaustive "no" answers: each graph has 36 or 37 planted edits.
# `paper` holds the paper's own figures; `printed: no` marks rows commented out in its source.
version: 1
title: "Table 5: Cluster Editing"
reproduces: table5
problem: ce
contenders:
  - {representation: al-plain, reading: literal, label: AL_CE_PARM}
  - {representation: hybrid-plain, reading: literal, label: HYBRID_CE_PARM}
  - {representation: al-plain, label: lean AL, over: none}
  - {representation: hybrid-plain, label: lean hybrid, over: lean AL}
  - {representation: al, label: tuned AL, over: none}
  - {representation: hybrid, label: tuned hybrid, over: tuned AL}
  - {representation: shrinking, over: tuned hybrid}
prove: optimum
limits: {time: {quick: 1s}}
graphs:
  - graph: ce-rgraph1
    k: 10
    paper: {baseline: 0.42s, contender: 0.15s, printed: no}
    limits: &brief {time: {quick: 0.2s}}  # printed rows get the time
    smoke: yes
  - graph: ce-rgraph1
    k: 15
    paper: {baseline: 15.18s, contender: 4.31s, printed: no}
    limits: *brief
  - graph: ce-rgraph1
    k: 20
    paper: {baseline: 7min 6s, contender: 2min 12s}
    smoke: yes
  - graph: ce-rgraph1
    k: 25
    paper: {baseline: 4h 15min, contender: 1h 12min}
  - graph: ce-rgraph1
    k: 30
    paper: {baseline: 5d 21h, contender: 1d 2h}
  - graph: ce-rgraph2
    k: 10
    paper: {baseline: 0.5s, contender: 0.2s, printed: no}
    limits: *brief
    smoke: yes
  - graph: ce-rgraph2
    k: 15
    paper: {baseline: 16.74s, contender: 4.8s, printed: no}
    limits: *brief
  - graph: ce-rgraph2
    k: 20
    paper: {baseline: 8min 54s, contender: 2min 22s}
  - graph: ce-rgraph2
    k: 25
    paper: {baseline: 4h 46min, contender: 1h 15min}
  - graph: ce-rgraph2
    k: 30
    paper: {baseline: 6d 9h, contender: 1d 10h}
  - graph: ce-rgraph3
    k: 10
    paper: {baseline: 1.55s, contender: 0.58s, printed: no}
    limits: *brief
    smoke: yes
  - graph: ce-rgraph3
    k: 15
    paper: {baseline: 52.1s, contender: 16.18s, printed: no}
    limits: *brief
  - graph: ce-rgraph3
    k: 20
    paper: {baseline: 28min 28s, contender: 8min 46s}
  - graph: ce-rgraph3
    k: 25
    paper: {baseline: 15h 13min, contender: 4h 25min}
  - graph: ce-rgraph3
    k: 30
    paper: {baseline: 21d 6h, contender: 4d 2h}
  - graph: ce-rgraph4
    k: 10
    paper: {baseline: 1.4s, contender: 0.27s, printed: no}
    limits: *brief
    smoke: yes
  - graph: ce-rgraph4
    k: 15
    paper: {baseline: 52.51s, contender: 8.9s, printed: no}
    limits: *brief
  - graph: ce-rgraph4
    k: 20
    paper: {baseline: 28min 31s, contender: 4min 36s}
  - graph: ce-rgraph4
    k: 25
    paper: {baseline: 15h 13min, contender: 2h 26min}
  - graph: ce-rgraph4
    k: 30
    paper: {baseline: 20d 14h, contender: 3d 6h}
  # "Yes" rows, where k is the number of planted edits.
  - {generate: planted, vertices: 125, clusters: 5, edits: 12, k: 12, smoke: yes}
  - {generate: planted, vertices: 250, clusters: 10, edits: 14, k: 14}
  - {generate: planted, vertices: 500, clusters: 20, edits: 14, k: 14}
