"""How a result is declared: its indices, its meaning, and one of these units."""

from typing import NamedTuple


class Output(NamedTuple):
    dims: str
    title: str
    unit: str


MONEY = "money"
REAL = "money at base-year prices"
FOREIGN = "foreign currency"
PRICE = "price"
QUANTITY = "quantity"
RATE = "fraction"
INDEX = "index"
PHYSICAL = "physical units"
PERCENT = "percent"
OF_GDP = "percent of GDP"
GROWTH = "percent a year"
EMISSIONS = "units of emissions"
AREA = "units of land"
WATER = "units of water"
PEOPLE = "units of labour"
PER_EMISSION = "money for a unit of emissions, at base-year prices"
OWN = "the formula's own unit"
MIXED = "as each row says"
