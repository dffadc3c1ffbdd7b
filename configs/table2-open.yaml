# yaml-language-server: $schema=schema.json
# The paper's source leaves these three rows of Table 2 as "?". This takes up to an hour.
version: 1
title: "Table 2's open rows"
problem: vc
contenders: [modern]
limits: {time: {quick: 20min}}
graphs: [p_hat1500-2, p_hat1000-1, p_hat1500-1]
