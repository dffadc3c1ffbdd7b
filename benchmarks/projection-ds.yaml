# Rows for projection.py: they stop in the quick profile and finish within minutes in the full one.
problem: ds
prove: yes
graphs: [ds-rgraph4, ds-rgraph5, ds-rgraph8, ds-rgraph12, ds-rgraph17]
