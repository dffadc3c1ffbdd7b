# yaml-language-server: $schema=schema.json
# The paper's conclusion says that its method applies to Bron and Kerbosch's enumeration, and gives
# no numbers. These are ours; docs/cliques.md explains them. No graph needs a download.
version: 1
title: Maximal Clique Enumeration
reproduces: extension
problem: mce
contenders:
  - {representation: al-plain, label: plain AL}
  - {representation: hybrid-plain, label: plain hybrid}
  - {representation: al, label: tuned AL, over: none}
  - {representation: hybrid, label: tuned hybrid, over: tuned AL}
  - {representation: bitset, over: tuned hybrid}
  - {representation: shrinking, over: tuned hybrid}
prove: answer
limits: {time: {quick: 2s}, finish: {quick: 5s}}
graphs:
  - {generate: p_hat, vertices: 300, density: 0.25, smoke: yes}
  - {generate: p_hat, vertices: 150, density: 0.5}
  - {generate: p_hat, vertices: 80, density: 0.75}
  - {generate: moon_moser, vertices: 30, smoke: yes}
  - {generate: moon_moser, vertices: 42}
  - {generate: gnm, vertices: 1000, density: [0.01, 0.1]}
  - {generate: gnm, vertices: 150, density: 0.5}
  - {generate: gnm, vertices: 60, density: 0.8}
