"""The kinds of account that an import tells apart, and the words that give them away."""

from __future__ import annotations

import re
import unicodedata
from enum import StrEnum


class Kind(StrEnum):
    ACTIVITY = "activity"
    COMMODITY = "commodity"
    SECTOR = "activity and commodity"
    MARGIN = "margin"
    HOME_MARGIN = "margin on home sales"
    IMPORT_MARGIN = "margin on imports"
    EXPORT_MARGIN = "margin on exports"
    LABOUR = "labour"
    CAPITAL = "capital"
    RESOURCE = "land or resource"
    HOUSEHOLD = "household"
    ENTERPRISE = "enterprise"
    TRANSFERS = "transfers or interest"
    GOVERNMENT = "government"
    WORLD = "rest of the world"
    ACTIVITY_TAX = "activity tax"
    SALES_TAX = "sales tax"
    TARIFF = "tariff"
    EXPORT_TAX = "export tax"
    INCOME_TAX = "income tax"
    SAVING = "saving or investment"
    PUBLIC_SAVING = "government saving or investment"
    FOREIGN_SAVING = "foreign capital account"
    STOCKS = "stock change"


MARGINS = (Kind.MARGIN, Kind.HOME_MARGIN, Kind.IMPORT_MARGIN, Kind.EXPORT_MARGIN)
FACTORS = (Kind.LABOUR, Kind.CAPITAL, Kind.RESOURCE)
PRIVATE = (Kind.HOUSEHOLD, Kind.ENTERPRISE)
INSTITUTIONS = (*PRIVATE, Kind.GOVERNMENT, Kind.WORLD)
PRODUCT_TAXES = (Kind.SALES_TAX, Kind.TARIFF, Kind.EXPORT_TAX)
TAXES = (Kind.ACTIVITY_TAX, *PRODUCT_TAXES, Kind.INCOME_TAX)
ACCUMULATION = (Kind.SAVING, Kind.PUBLIC_SAVING, Kind.FOREIGN_SAVING, Kind.STOCKS)

# English, Spanish, Portuguese and French. Each pattern matches from the start of a word.
_IMPORTS, _EXPORTS = r"imp\b|import|m\b", r"exp\b|export|e\b"
_GOVERNMENT = r"gov|gvt?\b|gob|gouv|etat\b|administra"
_WORLD = r"row\b|rw\b|rest[eo]? |world|mundo|monde|rdm\b|ext\b|exter|foreign|abroad|^r |partner"
_WORDS = {
    Kind.ACTIVITY: r"^a |act\b|activi|atividad|industr|branch",
    Kind.COMMODITY: r"^c |com\b|commodit|produ[ci]?t|goods|bien",
    Kind.MARGIN: r"tra?c|marg|transaction|tac",
    Kind.HOME_MARGIN: r"\w*dom|home|d\b|tr?a?ns?csd|tacd",
    Kind.IMPORT_MARGIN: rf"\w*{_IMPORTS}|tr?a?ns?csm|tacm",
    Kind.EXPORT_MARGIN: rf"\w*{_EXPORTS}|tr?a?ns?cse|tace",
    Kind.LABOUR: r"f?lab|l\b|wage|work|compensation|employee|\w*skill|salari|traba|trav|remunera|mano de obra|main d",
    Kind.CAPITAL: r"f?cap|k\b|kap|surplus|gos\b|profit|excedent|ebe\b|mixed|mixt|mist",
    Kind.RESOURCE: r"f?la?nd|tierra|terr[ae]|natur|nat ?res|resour|recurs|f?liv|ff\b|water|agua",
    Kind.HOUSEHOLD: r"hh|hoh|h\b|house|hog|menage|famil|rural|urban|npish|isflsh|ngo\b",
    Kind.ENTERPRISE: r"ent\b|enterpr|entrepr|firm|corp|compan|empres|societ|socied|business",
    Kind.TRANSFERS: r"transf|interes|interet|juros|property inc|rentas? de|dividend|remit|int\b",
    Kind.GOVERNMENT: _GOVERNMENT,
    Kind.WORLD: _WORLD,
    Kind.ACTIVITY_TAX: r"a ?tax|\w*act\b|activi|produc[tc]ion|producer|output|indirect|idt",
    Kind.SALES_TAX: r"[sc] ?tax|sales|vat\b|iva\b|tva\b|icms|excise|\w*com\b|commod|produ[ci]?t[os]*\b|ventas|consum",
    Kind.TARIFF: r"m ?tax|tarif|trf\b|tar\b|tm\b|import|tax ?imp\b|dut[yi]|custom|arancel|douan|aduan",
    Kind.EXPORT_TAX: r"[ex] ?tax|export|tax ?exp\b|te\b",
    Kind.INCOME_TAX: r"[dyf] ?tax|dire[ct]|dir\b|income|renta|renda|revenu\b",
    Kind.SAVING: r"s ?i\b|i s\b|sav|inv\b|invest|invers|a[c]+umul|ahorro|poupan|epargn|gfcf|fbc|cap\b|capital acc",
    Kind.PUBLIC_SAVING: rf"{_GOVERNMENT}|publi|invg",
    Kind.FOREIGN_SAVING: _WORLD,
    Kind.STOCKS: r"d?stk|\w*stock|invent|existenc|estoque",
}
_ANY_TAX = re.compile(r"\b(\w?tax|impuest|impot|impost|tribut|subs|subv|sub\b|cotiz|cssoc)")
_PATTERNS = {kind: re.compile(rf"\b({words})") for kind, words in _WORDS.items()}


def named_kinds(*texts: str) -> set[Kind]:
    """The kinds that the words of an account's names suggest. Its flows decide among them."""
    words = _words(" ".join(texts))
    return {kind for kind, pattern in _PATTERNS.items() if pattern.search(words)}


def is_named_a_tax(*texts: str) -> bool:
    return bool(_ANY_TAX.search(_words(" ".join(texts))))


def _words(text: str) -> str:
    """SHLab becomes sh lab, Ménages menages, and non-government private."""
    plain = "".join(letter for letter in unicodedata.normalize("NFKD", text) if not unicodedata.combining(letter))
    parted = re.sub(r"(?<=[A-Z])(?=[A-Z][a-z]{2})|(?<=[a-z]{2})(?=[A-Z])", " ", plain)
    return re.sub(r"\b(non?|nao) ?(gov|gob|gouv|publi)\w*", "private", re.sub(r"[\W\d_]+", " ", parted).casefold())
