"""The macros of addin/IsimBooks.bas, for LibreOffice. tests/addin/test_launcher.py runs the VBA itself."""

from pathlib import Path

ENCRYPTED = b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le")


def run(app, macro, arguments):
    addin, _, name = macro.partition("!")
    assert addin == "'isim.xlam'"
    return MACROS[name](app, *arguments)


def _list(app):
    records = [("", "", 0, 0)]
    if len(app.books):
        selection, active = app.selection, app.books.active
        place = (selection.row, selection.column) if selection else (0, 0)
        records = [(active.name, active.sheets.active.name, *place)]
    records += [(book.name, book.location, int(not book.is_shared)) for book in app.books]
    return "\x1e".join("\x1f".join(map(str, record)) for record in records)


def _copy(app, name, path):
    if app.calculation == "manual":
        app.calculate()
    book = app.books(name)
    if book.is_encrypted:
        Path(path).write_bytes(ENCRYPTED)
    else:
        book._export(path)
    return "ok"


def _save_and_close(app, name):
    book = app.books(name)
    book.save()
    book.close()
    return "ok"


MACROS = {"IsimList": _list, "IsimCopy": _copy, "IsimSaveAndClose": _save_and_close}
