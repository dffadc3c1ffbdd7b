# yaml-language-server: $schema=../schema.json
# Proves every graph in a folder with `modern`. Copy this file and point `graphs` at your own.
version: 1
title: A folder of graphs
problem: ds
contenders: [modern]
limits:
  time: 30s
  memory: 4GB
graphs:
  - "*.edges"                 # a glob, a file or a folder, relative to this config
