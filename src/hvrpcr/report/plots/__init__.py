"""Plot functions. Each draws on the Matplotlib axes that it is given, or on a new figure, and returns the axes."""

from hvrpcr.report.plots.axes import literal
from hvrpcr.report.plots.loads import plot_loads
from hvrpcr.report.plots.progress import plot_progress
from hvrpcr.report.plots.routes import plot_routes
from hvrpcr.report.plots.timeline import plot_timeline

__all__ = ["literal", "plot_loads", "plot_progress", "plot_routes", "plot_timeline"]
