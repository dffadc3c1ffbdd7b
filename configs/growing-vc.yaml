# yaml-language-server: $schema=schema.json
# Table 3's rows, with folding. The paper's hybrid contracts edges by colour sets, and `growing` by
# adding edges.
version: 1
title: "A hybrid that grows: folding"
reproduces: growing
problem: vc
contenders:
  - {representation: al-plain, algorithm: fold, label: al-plain}
  - {representation: hybrid-plain, algorithm: fold, label: hybrid-plain}
  - {representation: growing, algorithm: fold, label: growing, over: hybrid-plain}
prove: answer
limits: {time: {quick: 2s}}
graphs:
  - {graph: 120-cell-300, k: [190, 165, 160]}
  - {graph: 120-cell-300, k: [152, 151], smoke: yes}
