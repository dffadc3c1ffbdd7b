"""Two small changes to Numba's compiler pipeline."""

from typing import Any, ClassVar

from numba.core.compiler import CompilerBase, DefaultPassBuilder
from numba.core.compiler_machinery import register_pass
from numba.core.lowering import Lower
from numba.core.typed_passes import NativeLowering, NopythonTypeInference


@register_pass(mutates_CFG=True, analysis_only=False)
class _InferenceAllowingViews(NopythonTypeInference):
    """Without its runtime, Numba refuses to return an array, lest it outlive its memory. A
    piece's views are of its arguments, which outlive the kernel, so that check is lifted."""

    _name = "hybridbench_inference_allowing_views"

    def run_pass(self, state: Any) -> bool:
        context = state.targetctx
        state.targetctx = context.subtarget(enable_nrt=True)
        try:
            return super().run_pass(state)
        finally:
            state.targetctx = context


class _LoweringForShortLoops(Lower):
    def pre_lower(self) -> None:
        self.function.attributes.add("optsize")
        super().pre_lower()


@register_pass(mutates_CFG=True, analysis_only=False)
class _LowerShortLoops(NativeLowering):
    _name = "hybridbench_lower_short_loops"
    lowering_class = _LoweringForShortLoops


class PieceCompiler(CompilerBase):
    """Lets a piece of a kernel return a view of an array."""

    replacements: ClassVar[dict[type, type]] = {NopythonTypeInference: _InferenceAllowingViews}

    def define_pipelines(self) -> list[Any]:
        pipeline = DefaultPassBuilder.define_nopython_pipeline(self.state)
        pipeline.passes = [
            (self.replacements.get(step, step), description)
            for step, description in pipeline.passes
        ]
        pipeline.finalize()
        return [pipeline]


class ShortLoopCompiler(PieceCompiler):
    """Also keeps LLVM from unrolling loops. Those of the paper's searches run for a few turns,
    where the branches around an unrolled loop cost more than it saves."""

    replacements: ClassVar[dict[type, type]] = {
        **PieceCompiler.replacements,
        NativeLowering: _LowerShortLoops,
    }
