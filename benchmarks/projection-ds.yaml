# Held-out rows for projection.py. Run them with a budget, and tune on other rows.
problem: ds
contenders:
  - {representation: al-plain, label: plain AL}
  - {representation: hybrid-plain, label: plain hybrid}
  - {representation: al, label: tuned AL, over: none}
  - {representation: hybrid, label: tuned hybrid, over: tuned AL}
prove: answer
limits: {time: {quick: 1s}, finish: {quick: none}}
graphs:
  - {generate: gnm, vertices: 116, density: 0.08, seeds: 223}
  - {generate: gnm, vertices: 165, density: 0.28, seeds: 630}
  - {generate: gnm, vertices: 270, density: 0.45, seeds: 285}
  - {generate: gnm, vertices: 700, density: 0.72, seeds: 650}
