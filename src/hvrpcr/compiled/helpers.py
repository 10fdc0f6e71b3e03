"""Compiles a helper only as far as LLVM's intermediate code.

Numba would optimise each helper together with all that it calls, and make machine code of it, only to do both
again for every caller. Here both are done once, for the kernel.
"""

from typing import Any

from llvmlite import binding, ir
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler


class _LinkedOnly(JITCodeLibrary):  # type: ignore[misc]
    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self._codegen._data_layout

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        """Keep the code for callers to link. The engine gets only the variables that Numba goes on to set."""
        self._finalized = True
        code, stub = self._get_module_for_linking(), self._codegen._create_empty_module(self.name)
        for variable in code.global_variables:
            if "NumbaEnv" in variable.name:
                slot = ir.GlobalVariable(stub, ir.IntType(8).as_pointer(), variable.name)
                slot.linkage, slot.initializer = "common", slot.value_type(None)
        self._final_module = binding.parse_assembly(str(stub))
        super()._finalize_final_module()


class HelperCompiler(Compiler):  # type: ignore[misc]
    def compile_extra(self, function: Any) -> Any:
        self.state.library = _LinkedOnly(self.state.targetctx.codegen(), function.__qualname__)
        return super().compile_extra(function)
