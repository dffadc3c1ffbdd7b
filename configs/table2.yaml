# yaml-language-server: $schema=schema.json
# The p_hat graphs are rebuilt from their seeds, so this needs no download.
# `paper` holds the paper's own figures; `printed: no` marks rows commented out in its source.
version: 1
title: "Table 2: Vertex Cover"
reproduces: table2
problem: vc
contenders:
  - {representation: al-plain, label: AL_VC_OPT}
  - {representation: hybrid-plain, label: HYBRID_VC_OPT}
  - {representation: al, label: tuned AL, over: none}
  - {representation: hybrid, label: tuned hybrid, over: tuned AL}
  - {representation: shrinking, over: tuned hybrid}
prove: answer
limits: {time: {quick: 1s}}
graphs:
  - graph: p_hat300-1
    paper: {answer: 261, baseline: 1min 25s, contender: 41s, printed: no}
    limits: &brief {time: {quick: 0.2s}}  # printed rows get the time
  - graph: p_hat300-2
    paper: {answer: 273, baseline: 2s, contender: "< 1s", printed: no}
    limits: *brief
    smoke: yes
  - graph: p_hat300-3
    paper: {answer: 291, baseline: "< 1s", contender: "< 1s", printed: no}
    limits: *brief
    smoke: yes
  - graph: p_hat500-1
    paper: {answer: 450, baseline: 3h 48min, contender: 1h 23min}
  - graph: p_hat500-2
    paper: {answer: 464, baseline: 40s, contender: 12s, printed: no}
    limits: *brief
  - graph: p_hat500-3
    paper: {answer: 490, baseline: "< 1s", contender: "< 1s", printed: no}
    limits: *brief
  - graph: p_hat700-1
    paper: {answer: 635, baseline: "> 7d", contender: 3d 21h 20min}
  - graph: p_hat700-2
    paper: {answer: 651, baseline: 15min 10s, contender: 3min 44s}
    smoke: yes
  - graph: p_hat700-3
    paper: {answer: 690, baseline: 20s, contender: 6s, printed: no}
    limits: *brief
  - graph: p_hat1000-2
    paper: {answer: 946, baseline: 1d 7h 26min, contender: 5h 28min}
  - graph: p_hat1000-3
    paper: {answer: 989, baseline: 2min 47s, contender: 48s, printed: no}
    limits: *brief
  - graph: p_hat1500-3
    paper: {answer: 1488, baseline: 20min 57s, contender: 5min 3s}
