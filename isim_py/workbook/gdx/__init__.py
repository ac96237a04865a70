"""GAMS's GDX files, read and written without GAMS. docs/dev/file-formats.md describes the format."""

from isim_py.workbook.gdx.book import GdxBook
from isim_py.workbook.gdx.reading import GdxSymbol, parse_gdx, read_gdx
from isim_py.workbook.gdx.writing import write_gdx

__all__ = ["GdxBook", "GdxSymbol", "parse_gdx", "read_gdx", "write_gdx"]
