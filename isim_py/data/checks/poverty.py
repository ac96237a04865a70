"""The data behind the poverty and debt reports."""

from __future__ import annotations

from isim_py.data.accounts import Role
from isim_py.data.checks.checker import Checker
from isim_py.data.dataset import Dataset

_NEEDS = {1: ("p0", "p0elas"), 2: ("p0", "gini"), 3: ()}


def check_poverty_and_debt(check: Checker) -> None:
    if check.data["povmodule"]:
        _poverty(check)
    _debt(check)
    _interest(check)


def sector_of(data: Dataset, label: str) -> str:
    """govz, ngovz or rowz, for any way of naming a debtor or creditor."""
    if label in ("govz", data.government):
        return "govz"
    return "rowz" if label in ("rowz", data.world) else "ngovz"


def owed(data: Dataset, creditor: str, debtor: str) -> float:
    """At the start of the base year, between two sectors."""
    pairs = data["debt00"].numbers.items()
    return sum(debt for pair, debt in pairs if [sector_of(data, i) for i in pair] == [creditor, debtor])


def _poverty(check: Checker) -> None:
    data = check.data
    for option in ("approach", "welfareindex"):
        check.require("povmodule", (option,), "the other is given")
    approach = int(data["povmodule"].get("approach"))
    for h in data.households:
        for column in _NEEDS.get(approach, ()):
            check.require("povdata", (h, column), f"poverty approach {approach} needs it")
            if (h, column) in data["povdata"] and not data["povdata"].get(h, column):
                check.error(f"{column} cannot be zero", "type a small positive number", data["povdata"].cell(h, column))
        if len(data.households) > 1 and data.mode in ("static", "balanced"):
            check.require("pop0", (h, data.years[0]), "national poverty is weighted by population")
    for year in data.inputs.members("tpovdata") if data.is_dynamic else ():
        if year not in data.years or year != data.inputs.members("tpovdata")[0]:
            problem = f"the poverty data must be for one solved year, not {year}"
            check.error(problem, "correct tpovdata, or extend tsol", data["tpovdata"].cell(year))
    if approach == 3:
        _survey(check)
    else:
        check.unused("surveyfile", data["surveyfile"].entries, "only poverty approach 3 reads a survey")


def _survey(check: Checker) -> None:
    from isim_py.data.survey import SurveyError, survey_in_file, survey_on_sheets  # it loads numpy

    data, files = check.data, check.data.inputs.members("surveyfile")
    source = data["surveyfile"].cell(files[-1]) if files else data["povmodule"].cell("approach")
    if len(files) + bool(data["hhdsurvey"]) != 1:
        check.error("poverty approach 3 needs one survey", "fill in hhdsurvey, or name one file in surveyfile", source)
        return
    try:
        if not files and not (check.has_errors_on("hhdsurvey") or check.has_errors_on("mobsh")):
            data.survey = survey_on_sheets(data.inputs, data.households)
        elif files and data.inputs.survey_file is None:
            raise SurveyError(f"there is no file {files[0]} beside this workbook", "give its name alone, with .csv")
        elif files and data.inputs.survey_file is not None:
            data.survey = survey_in_file(files[0], data.inputs.survey_file, data.households)
    except SurveyError as error:
        check.error(error.problem, error.remedy, error.cell or source)


def _debt(check: Checker) -> None:
    data = check.data
    rates: dict[tuple[str, str], float] = {}
    for (debtor, year), entry in data["fintrat0"].entries.items():
        if rates.setdefault((sector_of(data, debtor), year), entry.value) != entry.value:
            problem = "the private sector has one foreign debt, but its members have different interest rates"
            check.error(problem, "give one row, ngovz", entry.label_cells[0])
    for (creditor, debtor), entry in data["debt00"].entries.items():
        pair = sector_of(data, creditor), sector_of(data, debtor)
        if pair == ("ngovz", "govz"):
            has_rate, name = (data.years[0],) in data["gintrat0"].entries | data["gintrat0"].zeros, "gintrat0"
        elif pair[0] == "rowz":
            typed_zero = any(sector_of(data, i) == pair[1] for i, _ in data["fintrat0"].zeros)
            has_rate, name = (pair[1], data.years[0]) in rates or typed_zero, "fintrat0"
        else:
            problem = "the model tracks only the government's debts and the private sector's foreign debt"
            check.error(problem, "clear this entry", entry.cell)
            continue
        if data.is_dynamic and entry.value and not has_rate and not data.pays_interest:
            check.error(f"this debt has no interest rate in {data.years[0]}", f"enter one in {name}", entry.cell)


def _interest(check: Checker) -> None:
    """Where interest is in the budget, the SAM's payments and the debts must agree with the rates."""
    data, year = check.data, check.data.years[0]
    if not data.pays_interest:
        for name in ("gborms00", "fgrant00", "fintratdue0", "fdebtrelief0"):
            check.unused(name, list(data[name].entries)[:1], "interest is not in the budget, for lack of actintdom")
        return
    check.unused("shrndfgms0", list(data["shrndfgms0"].entries)[:1], "gborms00 gives monetary financing here")
    at_home, abroad = (data.accounts.first(role) for role in (Role.DOMESTIC_INTEREST, Role.FOREIGN_INTEREST))
    foreign = {sector_of(data, i): entry for (i, t), entry in data["fintrat0"].entries.items() if t == year}
    for creditor, debtor, account, payers, rate, name in (
        ("ngovz", "govz", at_home, [data.government], data["gintrat0"].entries.get((year,)), "gintrat0"),
        ("rowz", "govz", abroad, [data.government], foreign.get("govz"), "fintrat0"),
        ("rowz", "ngovz", abroad, data.private_institutions, foreign.get("ngovz"), "fintrat0"),
    ):
        debt, paid = owed(data, creditor, debtor), data.sam.total([account], payers)
        if paid and debt <= 0:
            problem = f"{debtor} pays {account}, but debt00 has no such debt"
            check.error(problem, "enter it", data["debt00"].cell(creditor, debtor), data.sam.heading(account))
        elif debt and rate and abs(rate.value - paid / debt) > 5e-4:
            problem = f"the SAM's interest over this debt is {paid / debt:.4g} in {year}, not {rate.value:g}"
            check.error(problem, "clear this year's rate, or correct debt00 or the SAM", rate.cell)
        elif data.is_dynamic and debtor == "govz" and not paid and not (data[name] or data[name].zeros):
            problem = f"government pays no {account} in the SAM and {name} is empty, so it can borrow for free"
            check.warning(problem, "enter rates for the later years", data[name].anchor)
