"""A policy in sentences."""

from __future__ import annotations

from isim_py.data.dataset import Dataset
from isim_py.data.policies.policy import Policy
from isim_py.data.policies.reading import policy_of
from isim_py.data.records import Record
from isim_py.findings import InputError
from isim_py.schema import policies
from isim_py.schema.inputs import SYMBOLS
from isim_py.wording import listed


def record_in_words(data: Dataset, record: Record) -> str:
    """Without the last full stop. A row that has a fault is given as it was typed."""
    try:
        policy = policy_of(data, record)
    except InputError as error:
        return f"{record['policy'].text} {record['size'].text} (cannot run: {error.findings[0].problem})"
    return policy_in_words(data, policy).removesuffix(".")


def policy_in_words(data: Dataset, policy: Policy) -> str:
    return " ".join(filter(None, [what_is_done(data, policy), how_it_is_paid(policy)]))


def what_is_done(data: Dataset, policy: Policy) -> str:
    items = listed((item_title(data, name) for name in policy.on), 4) or policy.kind.everything
    sentence = policy.kind.sentence
    if policy.kind.name == policies.DEFICIT_TARGET and policy.size.number < 0:
        sentence = "Government's budget is brought to a surplus of {size} of GDP, {when}."
    if policy.kind.is_one_off and policy.on:
        sentence = "A disaster destroys {size} of the capital stock ({items}), {when}."
    return sentence.format(size=size_in_words(policy), items=items, when=_when(data, policy))


def how_it_is_paid(policy: Policy) -> str:
    """Empty if Paid by is blank."""
    if not policy.paid_by:
        return ""
    title = policies.PAID_BY[policy.paid_by].title
    return f"The target is met by {title}." if policy.kind.is_target else f"The budget is balanced by {title}."


def size_in_words(policy: Policy) -> str:
    number, kind = policy.size.number, policy.kind
    if policy.size.mark == "$":
        return f"US${number:,g} a ton"
    if policy.size.mark == "pt":
        return f"{number:+g} percentage point" if abs(number) == 1 else f"{number:+g} percentage points"
    if kind.is_target or kind.is_one_off:
        return f"{abs(number):g}%"
    if kind.measure == policies.OF_RATE:
        return f"{number:+g}% of the rate"
    return f"{number:+g}% of base GDP" if kind.measure == policies.ADDED else f"{number:+g}%"


def item_title(data: Dataset, name: str) -> str:
    """Of a label, a report group or a set."""
    return data.inputs.title(name) or (SYMBOLS[name].title.lower() if name in SYMBOLS else name)


def _when(data: Dataset, policy: Policy) -> str:
    start, full_by, until = policy.start, policy.full_by, policy.until
    is_to_the_end = str(until) == data.years[-1]
    if policy.kind.is_one_off or start == until:
        return f"in {start}"
    if full_by == start:
        return f"from {start}" if is_to_the_end else f"from {start} to {until}"
    if is_to_the_end:
        return f"starting in {start} and in full by {full_by}"
    return f"starting in {start}, in full by {full_by} and until {until}"
