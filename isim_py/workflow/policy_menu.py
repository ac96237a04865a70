"""What the Scenario Manager and its commands may offer as a policy, and the check of one before it is added."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress

from isim_py.data.dataset import Dataset
from isim_py.data.policies import offers, words
from isim_py.data.policies.conflicts import conflicts
from isim_py.data.policies.policy import Policy
from isim_py.data.policies.reading import policy_of, read_policy
from isim_py.data.reading.cells import label_of
from isim_py.data.reading.records import Record
from isim_py.findings import InputError
from isim_py.schema.policies import EMISSIONS_CAP, KINDS, Kind
from isim_py.schema.record_sheets import POLICIES
from isim_py.schema.symbol import BASE


class PolicyMenu:
    def __init__(self, data: Dataset) -> None:
        self.data = data

    @property
    def kinds(self) -> list[Kind]:
        return offers.offered_kinds(self.data)

    @property
    def lacking(self) -> dict[str, offers.Lack]:
        """The other kinds, with what each needs."""
        return {name: lack for name, kind in KINDS.items() if (lack := offers.lack(self.data, kind))}

    def items(self, kind: Kind) -> dict[str, str]:
        """The labels that may stand under On, with their descriptions. Empty if it takes none."""
        return {label: words.item_title(self.data, label) for label in offers.flows(self.data, kind)}

    def groups(self, kind: Kind) -> dict[str, str]:
        """The sets and report groups that hold several of those labels, but not all."""
        count, groups = len(self.items(kind)), offers.groups(self.data, kind)
        return {name: words.item_title(self.data, name) for name, labels in groups.items() if 1 < len(labels) < count}

    def financing(self, kind: Kind | None = None) -> dict[str, str]:
        return offers.offered_financing(self.data, kind)

    def sentence(self, policy: Policy) -> str:
        return words.policy_in_words(self.data, policy)

    def check(self, scenario: str, texts: Mapping[str, str], replacing: Record | None = None) -> Policy:
        """Raises `InputError` for a fault of the row, or a conflict that it brings into the scenario."""
        policy, others = read_policy(self.data, {**texts, "scenario": scenario}), []
        for record in (one for one in self.data.inputs.records_of(POLICIES) if one != replacing):
            with suppress(InputError):
                others.append(policy_of(self.data, record))
        for name in (name for name in self.data.inputs.members("sim") if name != BASE and policy.applies_to(name)):
            ours = [one for one in others if one.applies_to(name)]
            known = {conflict.finding for conflict in conflicts(self.data, name, ours)}
            found = (conflict.finding for conflict in conflicts(self.data, name, [*ours, policy]))
            if new := [finding for finding in found if finding not in known]:
                raise InputError(new)
        return policy

    @staticmethod
    def row(policy: Policy, texts: Mapping[str, str]) -> dict[str, str]:
        """Its texts in the sheet's own spelling. Years that were left blank stay blank."""
        size = policy.size
        sign = "+" if policy.kind.name == EMISSIONS_CAP and size.number > 0 else ""
        return {
            "policy": policy.kind.name,
            "on": ", ".join(policy.on),
            "size": sign + str(size).removeprefix("US$"),
            **{key: label_of(texts.get(key, "")) for key in ("from", "full_by", "until")},
            "paid_by": policy.paid_by,
        }
