"""What a dataset can have: its kinds of policy, the items that each can be on, and its ways of paying."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection
from typing import NamedTuple

from isim_py.data.dataset import Dataset
from isim_py.data.debts import government_debt
from isim_py.data.money import dollars
from isim_py.language import tr, translated
from isim_py.schema import policies
from isim_py.schema.accounts import BUYERS, CONSUMERS, Role
from isim_py.schema.families import Choice
from isim_py.schema.policies import KINDS, PAID_BY, Kind
from isim_py.schema.record_sheets import POLICIES

Flows = dict[str, float]


class Lack(NamedTuple):
    problem: str
    remedy: str


def offered_kinds(data: Dataset) -> list[Kind]:
    return [kind for kind in KINDS.values() if not lack(data, kind)]


def lack(data: Dataset, kind: Kind) -> Lack | None:
    """Why the dataset cannot have this kind of policy, if it cannot."""
    family, name = data.family, kind.name
    if family.name not in POLICIES.families or family.name in kind.refused:
        return Lack(
            tr("{family} does not have the policy {name}", family=translated(family.title), name=name),
            translated(kind.refused.get(family.name, "")) or tr("use its shock sheets"),
        )
    if name in (policies.CARBON_TAX, policies.EMISSIONS_CAP) and not flows(data, kind):
        return Lack(tr("{name} needs emissions of CO2, and the data have none", name=name), tr("enter them in emibase"))
    if name == policies.CARBON_TAX and not dollars(data).per_ton:
        remedy = tr("enter or correct exrdol00 in misc, and samto1 and emito1 in scaling")
        return Lack(
            tr("{name} is in dollars a ton, and the data do not say what that is in the SAM's money", name=name), remedy
        )
    if name == "deforestation" and not (data.land and len(data.years) > 1 and data.mode != "balanced"):
        remedy = tr("enter forest areas in qfor0, list the land in fland and ffor, and use dmod 1 or 3")
        return Lack(tr("{name} needs land accounts over several years, and the data have none", name=name), remedy)
    if name == policies.DEBT_TARGET and len(data.years) == 1:
        return Lack(
            tr("{name} needs several years, and this model is static", name=name),
            tr("use deficit-target, or set dmod to 1"),
        )
    if name == policies.DEBT_TARGET and not any(government_debt(data)):
        problem = tr("{name} needs government's debt in the base year, and the data give none", name=name)
        return Lack(problem, tr("enter it in debt00, with its interest rates in gintrat0 and fintrat0"))
    if names_items(data, kind) and not flows(data, kind):
        return Lack(
            tr(
                "{name} is for {accounts}, and the SAM has none that it can apply to",
                name=name,
                accounts=translated(kind.on),
            ),
            tr("add them to the SAM"),
        )
    return None


def names_items(data: Dataset, kind: Kind) -> bool:
    """With balance sheets, capital is told apart by its owner and not by its type."""
    return bool(kind.on) and not (data.has_banks and kind.name in ("public-investment", "fdi", policies.DISASTER))


def flows(data: Dataset, kind: Kind) -> Flows:
    """Each item that the policy can be on, with the base year's flow that it changes. That may be zero."""
    if not names_items(data, kind):
        return {}
    goods, government, world = data.commodities, [data.government], [data.world]
    imports, exports = _paid(data, data.partners, goods), _received(data, goods, data.partners)
    used = _bought(data, *BUYERS)

    def tax(role: Role, payers: Collection[str]) -> Flows:
        return dict.fromkeys(payers, 0.0) | _paid(data, data.active(role), payers)

    match kind.name:
        case policies.CARBON_TAX | policies.EMISSIONS_CAP:
            return _co2(data)
        case "tariff":
            return tax(Role.TARIFF, imports)
        case "export-tax":
            return tax(Role.EXPORT_TAX, exports)
        case "sales-tax":
            return tax(Role.SALES_TAX, used)
        case "vat":
            return tax(Role.VAT, _bought(data, *CONSUMERS))
        case "subsidy":
            subsidised = _paid(data, data.active(Role.SUBSIDY), goods)
            return dict.fromkeys(_bought(data, Role.HOUSEHOLD), 0.0) | {c: -paid for c, paid in subsidised.items()}
        case "income-tax":
            payers = _paid(data, data.active(Role.INCOME_TAX), data.private_institutions)
            return dict.fromkeys(data.active(Role.HOUSEHOLD, Role.ENTERPRISE), 0.0) | payers
        case "cash-transfer" | "remittances":
            by = government if kind.name == "cash-transfer" else world
            return {h: data.sam[h, by[0]] - data.interest_cells.get((h, by[0]), 0.0) for h in data.households}
        case "public-investment":
            return _public_investment(data)
        case "public-consumption":
            following = data["minfra"].labels(1)
            bought = dict.fromkeys(used, 0.0) | _bought(data, Role.GOVERNMENT)
            return {c: amount for c, amount in bought.items() if c not in following}
        case "fdi":
            return _investment(data, data.private_capital, Role.FOREIGN_CAPITAL)
        case "tourism":
            return dict.fromkeys(used, 0.0) | _bought(data, Role.TOURIST)
        case "export-price":
            return exports
        case "import-price":
            return imports
        case "productivity":
            return _paid(data, data.factors, data.activities)
        case "deforestation":
            return dict.fromkeys(data.land.forest_of.values(), 1.0)
        case policies.DISASTER:
            is_dynamic = len(data.years) > 1
            users = _paid(data, data.private_capital, data.activities) if is_dynamic else {}
            types = [f for f in data.private_capital if f in data.factors] + data.public_capital
            return dict.fromkeys([*types, *users], 1.0)
        case policies.MINIMUM_WAGE:
            return _received(data, data.active_members("flab"), data.activities)
    raise ValueError(f"{kind.name} has no items")


def shares(data: Dataset, kind: Kind, items: Collection[str], year: str) -> Flows:
    """How one amount is split: per head for a cash transfer, and otherwise as the flow is in the SAM."""
    own, people = flows(data, kind), _people(data, year)
    candidates = {
        "cash-transfer": [people],
        "remittances": [own, people],
        "tourism": [own, _bought(data, Role.HOUSEHOLD)],
        "fdi": [own, _investment(data, data.private_capital, Role.PRIVATE_CAPITAL)],
    }.get(kind.name, [own])
    usable = (weights for weights in candidates if any(weights.get(item, 0.0) > 0 for item in items))
    weights = next(usable, dict.fromkeys(items, 1.0))
    chosen = {item: weights[item] for item in items if weights.get(item, 0.0) > 0}
    return {item: weight / sum(chosen.values()) for item, weight in chosen.items()}


def groups(data: Dataset, kind: Kind) -> dict[str, list[str]]:
    """The report groups and the sets that hold some of the policy's items, each with those items."""
    items = flows(data, kind)
    found = {name: [item for item in items if item in labels] for name, labels in data.groups.items()}
    return {name: labels for name, labels in found.items() if labels and name not in items}


def offered_financing(data: Dataset, kind: Kind | None = None) -> dict[str, str]:
    """The words that may stand under Paid by, with their titles."""
    return {word: translated(one.title) for word, one in PAID_BY.items() if not financing_lack(data, word, kind)}


def financing_lack(data: Dataset, word: str, kind: Kind | None = None) -> Lack | None:
    financing = PAID_BY[word]
    if kind and kind.is_target and not financing.kind:
        return Lack(
            tr("{kind} sets the borrowing, so {word} cannot be its instrument", kind=kind.name, word=word),
            tr("choose a tax or a spending"),
        )
    if financing.kind and word != "transfers" and not adjustable(data, KINDS[financing.kind]):
        return Lack(
            tr("the SAM has no {financing} that could adjust", financing=translated(financing.title)),
            tr("choose another way of paying"),
        )
    return None


def adjustable(data: Dataset, kind: Kind) -> list[str]:
    """The items that move when the policy's flow clears the budget. Transfers are started where there are none."""
    if not names_items(data, kind):
        return [kind.name]
    following = data.inputs.members("minfra") if kind.name == "public-investment" else []
    moving = [item for item, flow in flows(data, kind).items() if flow and item not in following]
    return moving or (data.households if kind.name == "cash-transfer" else [])


def closure_of(data: Dataset, word: str) -> Choice:
    """MAMS moves income tax rates by equal points, and the other families in proportion."""
    financing = PAID_BY[word]
    lever = financing.lever_with_banks if data.has_banks and financing.lever_with_banks else financing.lever
    keys = (choice.key for choice in data.family.codes["govclos"].values() if choice.key.partition(".")[0] == lever)
    return Choice(next(keys, lever), financing.title)


def _co2(data: Dataset) -> Flows:
    """What a tax can reach: all the CO2 of an activity, and that of the fuel that others buy."""
    burners = set(data.active(*BUYERS)) - set(data.active(Role.INVESTMENT))
    emitted: Flows = defaultdict(float)
    farming = {(gas, "AFOLU", emitter): amount for (gas, emitter), amount in data["emiafolubase"].numbers.items()}
    given = {key: amount for key, amount in data["emibase"].numbers.items() if not (farming and key[1] == "AFOLU")}
    for (gas, source, emitter), amount in (given | farming).items():
        is_reached = emitter in data.activities or (emitter in burners and source in data.commodities)
        if gas == "CO2" and amount and is_reached:
            emitted[emitter] += amount
    return dict(emitted)


def _public_investment(data: Dataset) -> Flows:
    """Capital that MAMS builds to match a service is left out. With no public type, government builds private ones."""
    for types in (data.public_capital, data.private_capital):
        free = [f for f in types if f not in data.inputs.members("mgovcap")]
        if found := _investment(data, free, Role.GOVERNMENT_CAPITAL):
            return found
    return {}


def _investment(data: Dataset, types: Collection[str], financer: Role) -> Flows:
    built: Flows = defaultdict(float)
    for account in data.active(Role.INVESTMENT):
        if (capital := data.capital_built_by.get(account, "")) in types:
            built[capital] += data.sam.total([account], data.accounts.of(financer))
    return dict(built)


def _people(data: Dataset, year: str) -> Flows:
    table, first = data["pop0"], data.years[0]
    year = first if data.mode == "balanced" else year
    return {h: table.get(h, year, default=table.get(h, first)) for h in data.households}


def _bought(data: Dataset, *buyers: Role) -> Flows:
    return _received(data, data.commodities, data.active(*buyers))


def _received(data: Dataset, rows: Collection[str], columns: Collection[str]) -> Flows:
    return _totals(data, rows, columns, 0)


def _paid(data: Dataset, rows: Collection[str], columns: Collection[str]) -> Flows:
    return _totals(data, rows, columns, 1)


def _totals(data: Dataset, rows: Collection[str], columns: Collection[str], side: int) -> Flows:
    totals: Flows = defaultdict(float)
    for pair, amount in data.sam.block(rows, columns).items():
        totals[pair[side]] += amount
    return {label: totals[label] for label in (rows, columns)[side] if label in totals}
