"""What one unit of the SAM is worth in US dollars."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from isim_py.data.dataset import Dataset

DAMAGE_PER_TON = 30
"""Base-year US dollars a ton of emissions, as in IEEM."""
USUAL_DOLLARS_A_TON = (0.1, 2_000)
"""A carbon price outside these gets a warning."""
_MOST_DAMAGE = 0.5
"""Of GDP. More than this shows that a scale is wrong: no economy emits 17 kg a dollar."""
_SCALE_WORDS = {"thousand": 1e3, "million": 1e6, "billion": 1e9, "trillion": 1e12}
_SCALE = re.compile(rf"\b({'|'.join(_SCALE_WORDS)})s?\b", re.IGNORECASE)


@dataclass
class Dollars:
    """Both rates are 0 if the data do not give them."""

    millions: float = 0.0
    """Millions of dollars for a unit of the SAM."""
    caption: str = ""
    damage: float = 0.0
    """Units of the SAM for a unit of emissions."""
    notes: list[str] = field(default_factory=list)

    @property
    def per_ton(self) -> float:
        """Base-year dollars a ton, for a CO2 tax of 1."""
        return DAMAGE_PER_TON / self.damage if self.damage else 0.0


def per_ton_in_words(rate: float, money: Dollars) -> str:
    if not money.per_ton:
        return f"{rate:,.6g} in SAM money for a unit of emissions"
    price = rate * money.per_ton
    return f"US${price:,.0f} a ton" if abs(price) >= 100 else f"US${price:.3g} a ton"


def dollars(data: Dataset) -> Dollars:
    misc, emitted = data["misc"], sum(data["emibase"].numbers.values())
    scale, notes = _scale_of_the_sam(data)
    if not (scale and misc.get("exrdol00")):
        omitted = "Nothing is valued in dollars" + ", and genuine saving leaves out emissions" * bool(emitted)
        return Dollars(notes=[f"{omitted}: that needs exrdol00 in misc and samto1 in scaling"])
    damage = DAMAGE_PER_TON * data["scaling"].get("emito1", default=1.0) * misc.get("exrdol00") / scale
    if damage * emitted > _MOST_DAMAGE * data.gdp:
        reason = (
            f"Nothing is valued in dollars, and genuine saving leaves out emissions: at {DAMAGE_PER_TON} dollars a ton "
            f"they would cost {damage * emitted / data.gdp:.0%} of GDP. Check units-sam, samto1, emito1 and exrdol00"
        )
        return Dollars(notes=[reason])
    rate, prices, caption = misc.get("exrdol00"), 1.0, f"millions of {data.years[0]} US dollars"
    if all(misc.get(name) for name in ("exrdolcurr", "cpi00", "cpicurr")):
        rate, prices = misc.get("exrdolcurr"), misc.get("cpicurr") / misc.get("cpi00")
        caption = f"millions of US dollars, at {rate:,.6g} a dollar and {prices:.3g} times {data.years[0]} prices"
    return Dollars(scale * prices / rate / 1e6, caption, damage, notes)


def _scale_of_the_sam(data: Dataset) -> tuple[float, list[str]]:
    """The caption wins, because it is what readers see, and most published workbooks leave samto1 at 1,000."""
    given, caption = data["scaling"].get("samto1"), data.inputs.description("units-sam", "units")
    words = _SCALE.findall(caption)
    if len(words) != 1:
        return given, []
    named = _SCALE_WORDS[words[0].lower()]
    note = f'Dollar values and the damage from emissions take the SAM to be in "{caption}", as units-sam says'
    return named, [f"{note}, although samto1 is {given:,.0f}"] if given and given != named else []
