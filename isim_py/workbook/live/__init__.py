"""Workbooks that are open in Excel, reached through xlwings."""

from isim_py.workbook.live.book import LiveBook
from isim_py.workbook.live.excel import Excel
from isim_py.workbook.live.snapshot import OpenBook

__all__ = ["Excel", "LiveBook", "OpenBook"]
