"""The rows of the report template, as its sheets, tables and charts."""

Row = dict[str, str]

_ENDINGS = {
    "level": "",
    "growth": ": growth",
    "yearly growth": ": growth",
    "gdp share": ": share of GDP",
    "share": ": shares",
    "dollars": ", in dollars",
    "deviation": ": percent from base",
    "difference": ": change from base",
    "gdp share difference": ": change in share of GDP",
    "dollars difference": ": change from base, in dollars",
    "gain": ": change over base-year GDP",
}


def sheet(name: str, title: str, *parts: Row, usual: bool = False) -> list[Row]:
    heading = {"show": "sheet" if usual else "optional sheet", "title": title}
    return [{"sheet": name, **row} for row in (heading, *parts)]


def table(title: str, source: str, measure: str = "level", layout: str = "", **more: str) -> Row:
    return {"show": "table", "title": title, "source": source, "measure": measure, "layout": layout, **more}


def chart(show: str, title: str, source: str, measure: str = "level", rows: str = "", **more: str) -> Row:
    return {"show": show, "title": title, "source": source, "measure": measure, "rows": rows, **more}


def tables(title: str, source: str, measures: str, layout: str = "", **more: str) -> list[Row]:
    return [table(title + _ENDINGS[one], source, one, layout, **more) for one in measures.split(", ")]
