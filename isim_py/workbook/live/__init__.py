"""Workbooks that are open in Excel, read and changed through xlwings."""

from isim_py.workbook.live.book import LiveBook

__all__ = ["LiveBook"]
