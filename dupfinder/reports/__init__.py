"""Reports in CSV and JSON, out and in."""

from dupfinder.reports.writing import NotAReport, write_report

__all__ = ["NotAReport", "write_report"]
