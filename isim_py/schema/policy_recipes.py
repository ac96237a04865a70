"""The recipes of docs/policies.md: a question and a command for each kind of policy, on the dataset green-demo."""

from __future__ import annotations

import textwrap

from isim_py.schema.families import FAMILIES
from isim_py.schema.policies import KINDS

MARK = "<!-- From here on, python -m isim_py.schema.reference writes this page from isim_py/schema/policies.py. -->\n"

# fmt: off
RECIPES = {
    "carbon-tax": ("What if CO2 costs US$25 a ton by 2029, and households get the revenue?",
                   "--full-by 2029 --paid-by transfers",
                   "It needs `emibase`, `exrdol00` in `misc`, and the scales in `scaling`. List the fuels in `cen01`, "
                   "or activities cannot save fuel."),
    "emissions-cap": ("Which carbon price cuts CO2 by a fifth in 2030?", "--full-by 2030 --paid-by income-tax",
                      "The reports give the price in dollars. Other gases and land-use carbon are not capped."),
    "tariff": ("What if tariffs on manufactures are halved, and sales tax replaces them?",
               "--on c-manuf --paid-by sales-tax", ""),
    "export-tax": ("What if a tax on crop exports pays for public investment?",
                   "--on c-crops --paid-by public-investment", ""),
    "sales-tax": ("What if a higher sales tax lets government borrow less?", "--paid-by domestic-borrowing", ""),
    "vat": ("What if VAT rises by 2 points, and income tax falls?", "--paid-by income-tax", ""),
    "income-tax": ("What if urban households pay more, and transfers rise?", "--on h-urban --paid-by transfers", ""),
    "subsidy": ("What if the electricity subsidy ends over three years?",
                "--on c-elec --full-by 2027 --paid-by transfers", ""),
    "cash-transfer": ("What if rural households get 1% of GDP?", "--on h-rural --paid-by sales-tax",
                      "The people are those of `pop0`."),
    "public-investment": ("What if government builds roads for five years, with foreign loans?",
                          "--on f-roads --until 2029 --paid-by foreign-borrowing",
                          "`mpcapgov` says what the new capital yields. In MAMS it is infrastructure, which then "
                          "grows from its higher level. So some extra investment goes on after Until."),
    "public-consumption": ("What if public services grow by 1% of GDP?", "--on c-public --paid-by income-tax", ""),
    "remittances": ("What if more money is sent home?", "", ""),
    "aid": ("What if donors pay for more public investment?", "--paid-by public-investment", ""),
    "fdi": ("What if foreigners build power plants?", "--on f-cap-power --until 2029",
            "Under IEEM it finances private investment as a whole, so the type matters only in GEM-Core and MAMS."),
    "tourism": ("What if tourism booms?", "--full-by 2028", ""),
    "export-price": ("What if the price of coal collapses?", "--on c-coal", ""),
    "import-price": ("What if imported gas costs a fifth more for two years?", "--on c-gas --until 2026", ""),
    "productivity": ("What if a drought hits farms in 2025?", "--on acro --on aliv --until 2025",
                     "For damage that grows, use Full by and leave Until blank."),
    "deforestation": ("What if deforestation ends by 2030?", "--full-by 2030",
                      "Its carbon counts only if [`landcarbon`](ieem.md#land-use-carbon) is filled in."),
    "disaster": ("What if an earthquake destroys a tenth of all capital?", "",
                 "Until only says how long Paid by holds. To rebuild, add a row of `public-investment`. In MAMS, "
                 "government rebuilds the capital of its services by itself, but not infrastructure."),
    "minimum-wage": ("What if urban wages cannot fall below 110% of base's?", "--on f-lab-urban",
                     "The floor is under `WF` over the CPI, so it raises the wages of all these workers in "
                     "proportion. Their average moves a little more or less, as jobs shift between activities."),
    "deficit-target": ("Which sales tax brings the deficit to 3% of GDP?", "--full-by 2028 --paid-by sales-tax",
                       "Each step closes an equal part of the gap between base and the target. Borrowing at home and "
                       "abroad changes in the shares of the base year's debt."),
    "debt-target": ("Which income tax brings debt to 40% of GDP by 2032?", "--full-by 2032 --paid-by income-tax",
                    "It needs `debt00`. The budget first changes in From, so the first step is a year later. Steps "
                    "and borrowing are as for `deficit-target`."),
}
# fmt: on


def with_recipes(page: str) -> str:
    """The page up to its mark, and then the recipes."""
    parts = [page.partition(MARK)[0] + MARK]
    for name, kind in KINDS.items():
        question, options, remark = RECIPES[name]
        facts = [f"Size: {kind.measure.unit}.", kind.on and f"On: {kind.on}.", kind.help, remark]
        facts += [f"{FAMILIES[family].title} does not have this policy." for family in kind.refused]
        command = f"{name} --size {kind.example} --from 2025 {options}".strip()
        text = textwrap.fill(" ".join(filter(None, facts)), 120, break_on_hyphens=False, break_long_words=False)
        parts.append(f"### {kind.title}\n\n{question}\n\n    {command}\n\n{text}\n")
    return "\n".join(parts)
