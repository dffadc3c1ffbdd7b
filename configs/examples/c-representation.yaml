# yaml-language-server: $schema=../schema.json
# A representation in C joins the race, on the same tree. It needs a C compiler.
# Test it first: hybridbench check paper_hybrid.c
version: 1
title: The paper's hybrid in C
problem: vc
contenders:
  - hybrid-plain
  - hybrid
  - file: paper_hybrid.c
    label: C
    flags: [-O2]
    depends: hybridbench.h
graphs:
  - {graph: p_hat300-2, smoke: yes}
  - p_hat700-3
  - {graph: 120-cell-300, k: 152}
