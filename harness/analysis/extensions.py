"""Whether the paper's two extensions are needed, now that one structure can do without both."""

from statistics import geometric_mean

from hybridbench.harness.analysis.row_summaries import RowSummary
from hybridbench.harness.analysis.speedups import CONTROL_TOLERANCE
from hybridbench.harness.analysis.verdicts import LEAST_ROWS, mean_text, range_text
from hybridbench.harness.analysis.wording import factor
from hybridbench.harness.model.experiments import Experiment
from hybridbench.harness.model.tables import LEAN

GROWING = "growing"
# By problem: the algorithm that uses an extension, the extension, and the search in words.
_EXTENSIONS = {
    "vc": ("fold", "The colour sets", "Vertex Cover with folding"),
    "ce": ("paper", "NDEG and the edges at the far end of a list", "lean Cluster Editing"),
}


def extension_verdict(experiment: Experiment, lines: list[RowSummary]) -> str:
    """An extension is needed if `growing` is slower than the hybrid that has it, by more than the
    control may be off. Empty if the experiment does not race the two."""
    algorithm, extension, search = _EXTENSIONS.get(experiment.problem or "", ("", "", ""))
    pair = f"{algorithm}/{LEAN.hybrid}", f"{algorithm}/{GROWING}"
    if experiment.role != GROWING or not experiment.labels.keys() >= {*pair}:
        return ""
    compared = [found for line in lines if (found := line.compare(*pair)).ratio]
    if len(compared) < LEAST_ROWS:
        return f"{extension}: not enough data to say whether they are needed."
    is_slower = geometric_mean(found.ratio or 1 for found in compared) < 1 - CONTROL_TOLERANCE
    verdict = "are needed for speed" if is_slower else "are not needed"
    text = (
        f"{extension} {verdict}, in plain builds of {search} on these rows. Without them, "
        f"the speed-up of {GROWING} over the paper's hybrid is {range_text(compared)}. "
        f"{mean_text(compared)}"
    )
    if ratios := [ratio for line in lines if (ratio := line.memory_ratio(*pair))]:
        text += f" It takes {factor(geometric_mean(ratios), 2)} times the memory."
    return text
