"""Rows of the sheet `policies`."""


def policy(scenario, kind, size, start, **more):
    row = {"scenario": scenario, "policy": kind, "size": size, "from": start, **more}
    return {key: str(value) for key, value in row.items()}


def with_policies(case, *rows):
    return case.sim(policies=list(rows))
