# yaml-language-server: $schema=../schema.json
# A representation from a Python file joins the race, on the same tree.
# Test it first: hybridbench check twin_lists.py
version: 1
title: The hybrid without its matrix
problem: vc
contenders:
  - al
  - hybrid
  - {file: twin_lists.py, label: twin lists}
graphs:
  - {graph: p_hat300-2, smoke: yes}
  - p_hat700-3
  - {graph: 120-cell-300, k: 152}
