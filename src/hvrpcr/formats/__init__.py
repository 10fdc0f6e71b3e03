"""Files: bytes to text to data, and back."""

from hvrpcr.formats.inspection import inspect
from hvrpcr.formats.instances.reader import read_instance
from hvrpcr.formats.plans.reader import read_plan
from hvrpcr.formats.reading import Reading
from hvrpcr.formats.writing import write_instance

__all__ = ["Reading", "inspect", "read_instance", "read_plan", "write_instance"]
