"""On the PYTHONPATH of a run, this makes its races crawl for as long as the file $HELD exists.

A turn then takes ten nodes and a nap, so a race of 200,000 nodes lasts minutes on any machine.
"""

import os
import sys
import time
from pathlib import Path

if "hybridbench.harness.execution.worker" in sys.orig_argv:
    from hybridbench.harness.measurement.race import SameTreeGroup

    at_full_speed = SameTreeGroup.time_stretch

    def time_stretch(group, nodes, turn):
        if not Path(os.environ["HELD"]).exists():
            return at_full_speed(group, nodes, turn)
        time.sleep(0.005)
        visited, seconds = at_full_speed(group, min(nodes, 10), turn)
        return visited, dict.fromkeys(seconds, 0.02)

    SameTreeGroup.time_stretch = time_stretch
