"""The public functions and `Model`."""

from hvrpcr.problem.result import Result
from hvrpcr.report import notebook
from hvrpcr.validation.comparison import Comparison

# Attached here, since the data classes know nothing of reports.
Result._repr_html_ = notebook.result_html  # type: ignore[attr-defined]
Comparison._repr_html_ = notebook.comparison_html  # type: ignore[attr-defined]
