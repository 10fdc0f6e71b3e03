"""The workspace as JSON, a section at a time. Figures are worded here, as in every other report."""
