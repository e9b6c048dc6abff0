"""The monitoring report as a web page, a workbook or CSV."""
