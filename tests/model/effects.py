"""One case for every input symbol, on the green-demo economy.

An entry is its labels and value, separated by spaces; several are separated by semicolons. An expectation is a result,
the labels that its keys must hold, and + or -. It is read in 2021, or with `next` in 2022.
"""

from typing import NamedTuple


class Effect(NamedTuple):
    entries: str
    expected: str
    given: str = ""
    """Other symbols that both sides of the comparison have, as `name: entries`, separated by bars."""
    economy: str = "ieem"


FREE_GDP = "dmod: 3 | aqaexog01: none"
MORE_SPENDING = "qgbsim: c-public 2021 1.1"
MORE_ROADS = "dkinsbsim: govz f-roads 2020-2021 1.5"
EXPORT_BOOM = "pwesim: c-manuf all 2021 1.1"
CARBON_TAX = "tco22sim: all 2021 0.03"
VAT_ON_INPUTS = "tvacb2sim: c-manuf act 2021 0.1"


def _rules(ending, group, item, result):
    """The reference run's rules are compared under faster productivity growth, and a scenario's under a boom."""
    rule = f"{group}rule{ending}"
    boom = "tfpexogsim: all 2021 1.05" if ending == "sim" else f"{FREE_GDP} | tfpgrw: all 0.06"
    return {
        rule: Effect(f"{item} 2", f"{result} +", boom),
        f"{group}grw{ending}": Effect(f"{item} 2021 0.2", f"{result} +"),
        f"{group}index{ending}": Effect(f"{item} 2021 1.2", f"{result} +"),
        f"{group}gdp{ending}": Effect(f"{item} 2020 1; {item} 2021 1.2", f"{result} +", f"{rule}: {item} 2"),
        f"{group}abs{ending}": Effect(f"{item} 2020 1; {item} 2021 1.2", f"{result} +", f"{rule}: {item} 3"),
    }


def rule_effects(ending):
    return (
        _rules(ending, "govrec", "trgovrow", "TRNSFR gov row")
        | _rules(ending, "govspnd", "trngovgov", "TRNSFR h-rural gov")
        | _rules(ending, "ngovpay", "trngovrow", "TRNSFR h-rural row")
    )


# Scenario entries leave out the scenario.
SHOCKS = rule_effects("sim") | {
    "shocks": Effect("TQ c-manuf all all add 2021 0.05", "QH c-manuf -"),
    "swaps": Effect("QM c-manuf all all index TM c-manuf all 2021 0.95", "TM c-manuf +"),
    "govclossim": Effect("2", "NDFG +", MORE_SPENDING),
    "siclossim": Effect("2", "DKINS ngovz +", f"govclossim: 2 | {MORE_SPENDING}"),
    "rowclossim": Effect("2", "NFFNG -", EXPORT_BOOM),
    "facclossim": Effect("f-water 3", "QF f-water +", "pwesim: c-crops all 2021 1.1"),
    "numerairesim": Effect("3", "CPI +", EXPORT_BOOM),
    "ty01sim": Effect("h-rural 1", "TY h-rural +", MORE_SPENDING),
    "tq01sim": Effect("c-manuf 1", "TQ c-manuf +", f"govclossim: 9 | {MORE_SPENDING}"),
    "ta01sim": Effect("a-services 1", "TA a-services +", f"govclossim: 10 | {MORE_SPENDING}"),
    "tf01sim": Effect("f-cap 1", "TF f-cap +", "govclossim: 10 | tfb2sim: f-cap all 0.01 | " + MORE_SPENDING, "gem"),
    "qgc01sim": Effect("c-public all 1", "QG c-water -", "govclossim: 4 | nffgsim: 2021 500"),
    "iadj01sim": Effect("f-roads 1", "DKINS govz f-roads +", "govclossim: 5 | nffgsim: 2021 500"),
    "trnsfr01sim": Effect("h-rural gov all 1", "TRNSFR h-rural gov +", "govclossim: 7 | nffgsim: 2021 500"),
    "tfp01sim": Effect("a-manuf 1", "TFP a-manuf +", "gdpgrwsim: 2021 0.05"),
    "taxratesim": Effect("tax-com c-manuf 2021 2", "QH c-manuf -"),
    "taxrate2sim": Effect("tax-imp-north c-manuf r-north 2021 0.3", "QMR c-manuf r-north -"),
    "taxrate3sim": Effect("tax-vat c-manuf h-urban 2021 0.05", "QH c-manuf h-urban -"),
    "tmbsim": Effect("c-manuf r-north 2021 0", "QMR c-manuf r-south -"),
    "tmb2sim": Effect("c-gas all 2021 0.2", "QM c-gas -"),
    "tebsim": Effect("c-coal r-north 2021 3", "QER c-coal r-north -"),
    "teb2sim": Effect("c-manuf all 2021 0.1", "QE c-manuf -"),
    "tqbsim": Effect("c-gas 2021 2", "EMI c-gas -"),
    "tqb2sim": Effect("c-coal 2021 0.2", "EMI c-coal -"),
    "tqb3sim": Effect("c-services 2021 0.05", "QH c-services -"),
    "tvacbsim": Effect("c-manuf all 2021 2", "QH c-manuf -"),
    "tvacb2sim": Effect("c-crops h-urban 2021 0.2", "QH c-crops h-urban -"),
    "tabsim": Effect("a-manuf 2021 3", "QA a-manuf -"),
    "tab2sim": Effect("a-forestry 2021 0.1", "QA a-forestry -"),
    "tybsim": Effect("h-rural 2021 2", "EH h-rural -", "govclossim: 2"),
    "tyb2sim": Effect("h-urban 2021 0.1", "EH h-urban -", "govclossim: 2"),
    "tfbsim": Effect("f-lab-urban 2021 2", "YIF f-lab-urban -"),
    "tfb2sim": Effect("f-land-crops 2021 0.2", "YIF f-land-crops -"),
    "tfabsim": Effect("f-lab-urban a-manuf 2021 2", "QF f-lab-urban a-manuf -"),
    "tfab2sim": Effect("f-water a-crops 2021 0.5", "QF f-water a-crops -"),
    "subcbsim": Effect("c-elec all 2021 0", "QH c-elec -"),
    "subcb2sim": Effect("c-gas h-rural 2021 0.3", "QH c-gas h-rural +"),
    "shrbtvatsim": Effect("c-manuf all 2021 0.5", "YTAX tax-vat +", VAT_ON_INPUTS),
    "shrbtvat2sim": Effect("c-manuf a-crops 2021 0", "QA a-crops -", VAT_ON_INPUTS),
    "tuse2sim": Effect("c-coal a-thermal 2021 0.3", "QINT c-gas a-thermal +"),
    "pwesim": Effect("c-manuf r-north 2021 1.1", "QER c-manuf r-north +"),
    "pwmsim": Effect("c-manuf r-north 2021 1.1", "QMR c-manuf r-south +"),
    "tstarsim": Effect("c-crops r-north 2021 0", "QER c-crops r-north +"),
    "tstar2sim": Effect("c-manuf r-south 2021 0.2", "QER c-manuf r-south -"),
    "cedexog01sim": Effect("c-livestock 1", "QE c-livestock -", "pwesim: c-livestock all 2021 1.1"),
    "qebsim": Effect("c-manuf 2021 1.1", "QE c-manuf +"),
    "qeb2sim": Effect("c-coal 2021 100", "QE c-coal +"),
    "qdbsim": Effect("c-wood 2021 1.01", "QD c-wood +"),
    "qdb2sim": Effect("c-wood 2021 20", "PDS c-wood -"),
    "qeqdratsim": Effect("c-services 2021 1.2", "QE c-services +"),
    "rexrsim": Effect("2021 1.03", "macreal Exports +", "rowclossim: 2"),
    "qtrstbsim": Effect("all tourist 2021 1.2", "REXR -"),
    "qtrstb2sim": Effect("c-services tourist 2021 300", "QA a-services +"),
    "trsmrecsim": Effect("2021 1.2", "QTRST +", economy="gem"),
    "qgbsim": Effect("c-public 2021 1.1", "QA a-public +"),
    "qgb2sim": Effect("c-public 2021 500", "TY +"),
    "dqgsim": Effect("c-public 2021 500", "macreal GovCon +"),
    "trnsfrbsim": Effect("h-rural row 2021 1.5", "fgt0 h-rural -"),
    "dtrnsfrsim": Effect("h-rural gov 2021 500", "EH h-rural +"),
    "dtrnsfrgdp0sim": Effect("gov row 2021 0.01", "TY -"),
    "mpsbsim": Effect("h-urban 2021 1.1", "DKINS ngovz +"),
    "dmpsbsim": Effect("h-rural 2021 0.02", "EH h-rural -"),
    "qheffsim": Effect("c-elec h-urban 2021 1.2", "EV h-urban +"),
    "dkinsbsim": Effect("govz f-roads 2020-2021 1.5", "RGDPFC + next"),
    "dkinsb2sim": Effect("govz f-cap-power 2021 300", "QF f-cap-power + next"),
    "ddkinssim": Effect("govz f-capg 2021 500", "KG f-capg + next"),
    "ddkinsgdp0sim": Effect("govz f-roads 2021 0.01", "macgdp GovFixInv +"),
    "invvalfbsim": Effect("f-cap 2021 1.5", "DKINS ngovz +"),
    "fdi2sim": Effect("f-cap-power 2021 300", "SAVF +"),
    "invvalfb2sim": Effect("2021 300", "DKINS rowz +", economy="gem"),
    "invvalfbgdp0sim": Effect("2021 0.01", "QF f-cap + next"),
    "interestsim": Effect("1", "SAM int-row + next", "nffgsim: 2021 500"),
    "nffgsim": Effect("2021 500", "FDEBT govz + next"),
    "nffinsbarsim": Effect("2021 2", "macreal Imports +"),
    "dnffinssim": Effect("2021 500", "FDEBT ngovz + next"),
    "dqksim": Effect("f-cap a-manuf 2021 2000", "QA a-manuf + next"),
    "ainvff01sim": Effect("a-manuf 1", "SAVF +", "dqksim: f-cap a-manuf 2021 2000"),
    "qfinsadjsim": Effect("gov f-roads 2021 0.9", "RGDPFC - next"),
    "dqfinssim": Effect("gov f-roads 2021 2000", "FPRDA f-land-crops +"),
    "mpcapgovsim": Effect("f-roads 0.4", "RGDPFC +", MORE_ROADS),
    "mpksim": Effect("a-forestry f-roads all 1", "QA a-forestry +", MORE_ROADS),
    "mtfpsim": Effect("a-crops f-roads 1", "QA a-crops +", MORE_ROADS),
    "gintratsim": Effect("2021 0.05", "GDEBT + next"),
    "fintratsim": Effect("govz 2021 0.05", "FDEBT govz + next"),
    "tfpexogsim": Effect("a-manuf 2021 1.05", "QA a-manuf +"),
    "fprdbsim": Effect("f-lab-urban 2021 1.05", "RGDPFC +"),
    "fprdabsim": Effect("f-land-crops a-crops 2021 1.1", "QA a-crops +"),
    "gdpgrwsim": Effect("2021 0.05", "RGDPFC +"),
    "fixgdp01sim": Effect("1", "RGDPFC -", "fprdbsim: f-lab-urban 2021 1.05"),
    "icasim": Effect("c-crops a-manuf 2021 0.8", "QA a-crops -"),
    "intasim": Effect("a-manuf 2021 0.9", "PA a-manuf -"),
    "ivasim": Effect("a-manuf 2021 0.9", "QA a-manuf +"),
    "qfssim": Effect("f-lab-urban 2021 1.05", "WF f-lab-urban -"),
    "qfsexogsim": Effect("f-land-crops 2021 1.05", "QLAND crops +"),
    "dqfsexogsim": Effect("f-land-pasture 2021 500", "QA a-livestock + next"),
    "wfdistsim": Effect("f-lab-urban a-manuf 2021 1.1", "QF f-lab-urban a-manuf -"),
    "popsim": Effect("agelab 2021 1.05", "QF f-lab-urban +"),
    "pop2sim": Effect("h-rural 2021 500", "fgt0 h-rural +"),
    "cpisim": Effect("2021 2", "GDPMP +"),
    "aregpa01sim": Effect("a-thermal 1", "PA a-thermal -", CARBON_TAX),
    "cregpds01sim": Effect("c-elec 1", "PDS c-elec -", CARBON_TAX),
    "cregpqs01sim": Effect("c-elec 1", "PQS c-elec -", CARBON_TAX),
    "cregpqd01sim": Effect("c-elec h-urban 1", "QH c-elec h-urban +", CARBON_TAX),
    "parealsim": Effect("a-water 2021 0.9", "QA a-water +"),
    "pdsrealsim": Effect("c-gas 2021 1.05", "QD c-gas +"),
    "pqsrealsim": Effect("c-livestock 2021 1.03", "QA a-livestock +"),
    "pqdrealsim": Effect("c-elec a-crops 2021 0.8", "QINT c-elec a-crops +"),
    "qhsim": Effect("c-gas h-urban 2021 0.9", "GAMMAC +"),
    "qhsim2": Effect("c-gas h-urban 2021 0.9", "YTAX tax-use +"),
    "qintsim": Effect("c-coal a-thermal 2021 0.8", "QINT c-gas a-thermal +"),
    "qintsim2": Effect("c-coal a-manuf 2021 0.8", "TUSE +"),
    "tco2sim": Effect("all 2021 5", "EMI CO2 -"),
    "tco22sim": Effect("a-thermal 2021 0.03", "QINT c-gas a-thermal +"),
    "iemisim": Effect("CH4 AFOLU a-livestock 2021 0.8", "EMI CH4 -"),
    "qdeforbsim": Effect("fortot 2021 0", "QLAND agrtot - next"),
    "qdeforb2sim": Effect("fortot 2021 200", "QLAND fornprod - next"),
    "dqfortotsim": Effect("fortot 2021 500", "EMI fornprod -"),
    "dqlandsim": Effect("burned 2021 -300", "QLAND fortot -"),
}

# In the data workbook an elasticity acts on how far a shock goes: `given` may then hold shocks, and the result is read
# as the scenario's difference from base.
DATA = rule_effects("0") | {
    "dmod": Effect("3", "RGDPFC +", "aqaexog01: none | tfpgrw: all 0.06"),
    "options": Effect("gdp_target 2", "TFP a-manuf -"),
    "samedit": Effect("h-rural gov 100; gov h-rural 100", "YI h-rural +"),
    "mapaggreg": Effect("tax-vat tax-com", "TQ c-manuf +"),
    "qfbase": Effect("f-lab-urban a-manuf 1600", "WFA f-lab-urban a-manuf -"),
    "qlabins0": Effect("", "SHIF h-rural f-lab-urban +"),
    "unemp": Effect("f-lab-urban eta_wf -0.1", "UERAT -", EXPORT_BOOM),
    "capstock0": Effect("f-cap 400000", "WF f-cap -"),
    "mps000": Effect("h-urban 0.4", "SAV h-urban +", "dtrnsfrsim: h-urban row 2021 1000"),
    "qxbase": Effect("c-coal 40", "PX c-coal +"),
    "qabase": Effect("a-renew 2021-2035 20000", "QA a-renew +"),
    "tstar000": Effect("c-crops r-north t-impos-soc 0.3", "QER c-crops r-north +", "tstarsim: c-crops all 2021 0"),
    "prodelas": Effect("a-thermal sigma_en 4", "QINT c-coal a-thermal -", CARBON_TAX),
    "prodelas2": Effect(
        "a-crops other 3", "QF f-lab-rural a-crops -", "tfab2sim: f-lab-rural a-crops 2021 0.1", "nested"
    ),
    "prodelas3": Effect("a-manuf work 3", "QF f-lab-rural a-manuf +", "tfabsim: f-lab-urban a-manuf 2021 2", "nested"),
    "makeelas": Effect("c-elec 6", "QA a-thermal -", CARBON_TAX),
    "yieldelas": Effect("a-mining 2", "QX c-coal +", "qebsim: c-coal 2021 1.05"),
    "tradelas": Effect("c-manuf sigma_mr 8", "QMR c-manuf r-north +", "tmbsim: c-manuf r-north 2021 0"),
    "tradelasedem": Effect("c-crops r-north -20", "QER c-crops r-north +", "tfpexogsim: a-crops 2021 1.1"),
    "tradelasmsup": Effect("c-gas r-south 0.5", "PWM c-gas +", "tqbsim: c-gas 2021 0"),
    "leselas": Effect("c-crops h-rural 1.5", "QH c-crops h-rural +"),
    "frisch": Effect("h-urban -1.1", "QH c-manuf h-urban -", "tvacbsim: c-manuf all 2021 2"),
    "conelas1": Effect("c-energy h-urban 3", "QH c-gas h-urban +", "subcbsim: c-elec all 2021 0"),
    "tfpelas": Effect("all trdgdp 0.2", "RGDPFC +", "tmbsim: all all 2021 0"),
    "mpcapgov": Effect("f-roads 0.5", "RGDPFC +", MORE_ROADS),
    "mtfp": Effect("a-forestry f-roads 20", "QA a-forestry +", MORE_ROADS),
    "fprdelas2": Effect("f-forest f-roads 0.5", "FPRDA f-forest +"),
    "migrelas": Effect(
        "f-lab-rural f-lab-urban 0.5", "QFS f-lab-urban +", "tfabsim: f-lab-urban all 2021 0.99 | " + MORE_SPENDING
    ),
    "facsupelas": Effect("f-land-crops 0.5", "QLAND crops +", "pwesim: c-crops all 2021 1.2"),
    "gdpgrw": Effect("2021 0.06", "RGDPFC +"),
    "ssgrw": Effect("gdp 0.06", "KG -"),
    "tfpgrw": Effect("2021 0.06", "RGDPFC +", f"{FREE_GDP} | tfpgrw: all 0.01"),
    "tfpexog0": Effect("a-manuf 2021-2035 1.05", "QA a-manuf +"),
    "tfp010": Effect("a-manuf 1", "TFP a-manuf +"),
    "pop0": Effect("h-rural 2021 9000", "QH c-crops h-rural +"),
    "labpartrat0": Effect("2020 0.6; 2021-2035 0.65", "QFS f-lab-urban +", "pop0: agelab all 12000"),
    "qfacgrw": Effect("f-lab-urban 2021 0.05", "UERAT +"),
    "fprdgrw": Effect("f-lab-urban 2021 0.05", "FPRDA f-lab-urban +"),
    "deprcap": Effect("f-cap 0.1", "QF f-cap -"),
    "dinam": Effect("kappa 1", "DKA f-cap a-manuf +", EXPORT_BOOM),
    "pweindex": Effect("c-manuf 2021-2035 1.1", "QE c-manuf +"),
    "pwmindex": Effect("c-manuf 2021-2035 1.1", "QM c-manuf -"),
    "icabase": Effect("c-crops a-manuf 2021-2035 0.8", "QA a-crops -"),
    "rexrindex0": Effect("2021-2035 1.03", "macreal Exports +", "rowclos0: 2"),
    "numeraire0": Effect("3", "CPI +", "pweindex: c-manuf 2021-2035 1.1"),
    "govclos0": Effect("2", "NDFG +", "govspndindex0: trngovgov 2021 1.5"),
    "siclos0": Effect("2", "MPS +", "ngovpayindex0: f-cap 2021 1.1"),
    "rowclos0": Effect("2", "NFFNG -", "pweindex: c-manuf 2021-2035 1.1"),
    "facclos0": Effect("f-lab-urban 1", "WF f-lab-urban +", EXPORT_BOOM),
    "taxrate0": Effect("tax-com c-manuf 2021 2", "QH c-manuf -"),
    "taxrate20": Effect("tax-imp-north c-manuf r-north 2021 0.3", "QMR c-manuf r-north -"),
    "iadj010": Effect("f-cap-power 1", "DKINS ngovz f-cap-power +", "dnffinssim: 2021 300"),
    "qgc010": Effect("c-public all 1", "QG c-water -", "govclossim: 4 | nffgsim: 2021 500"),
    "cedexog010": Effect("c-livestock 1", "QE c-livestock -", "pwesim: c-livestock all 2021 1.1"),
    "cesexog": Effect("c-livestock", "QE c-livestock -", "pwesim: c-livestock all 2021 1.1"),
    "cddexog010": Effect("c-crops 1", "QD c-crops -", "tfpexogsim: a-crops 2021 1.02"),
    "aqaexog01": Effect("a-thermal 1", "QA a-thermal +", "qabase: a-thermal 2021-2035 38000"),
    "aregpa010": Effect("a-thermal 1", "PA a-thermal -", CARBON_TAX),
    "cregpds010": Effect("c-elec 1", "PDS c-elec -", CARBON_TAX),
    "cregpqs010": Effect("c-elec 1", "PQS c-elec -", CARBON_TAX),
    "cregpqd010": Effect("c-elec h-urban 1", "QH c-elec h-urban +", CARBON_TAX),
    "ced": Effect("c-services", "PWE c-services -", "tradelas: c-services eta_e -3 | tfpexogsim: a-services 2021 1.05"),
    "mapcred": Effect(
        "c-wood r-north", "PWE c-wood -", "tradelasedem: c-wood r-north -9 | tfpexogsim: a-forestry 2021 1.02"
    ),
    "mapcrms": Effect("c-manuf r-north", "PWM c-manuf +", "tradelasmsup: c-manuf r-north 3 | tmbsim: all all 2021 0"),
    "mffp": Effect(
        "f-forest f-land-crops", "QLAND crops +", "migrelas: f-forest f-land-crops 0.2 | pwesim: c-crops all 2021 1.2"
    ),
    "msubcom": Effect("c-elec a-manuf", "SUBC c-elec a-manuf +"),
    "fleo": Effect("f-forest", "QF f-forest -", "facclos0: f-forest 3 | tfab2sim: f-lab-rural a-forestry 2021 0.02"),
    "cen01": Effect("c-wood 1", "QINT c-wood a-manuf +", "tco22sim: a-manuf 2021 0.03"),
    "fwat": Effect("f-forest", "QWATA +", "ffor: none | qfor0: none | emiafolubase: none | landcarbon: none"),
    "acro": Effect("a-livestock", "QLAND crops +"),
    "aliv": Effect("a-crops", "QLAND livestock +"),
    "povmodule": Effect("approach 1", "fgt0 h-rural -", "povdata: all p0elas -4"),
    "povdata": Effect("h-rural p0 0.6", "fgt0 total +"),
    "tpovdata": Effect("2021", "fgt0 total +"),
    "hhdsurvey": Effect("r2 welfare 5", "fgt0 h-rural +", economy="survey"),
    "mobsh": Effect("r1 h-urban", "fgt0 h-urban +", economy="survey"),
    "debt00": Effect("ngovz govz 50000", "macgdp DomDebtGov +"),
    "gintrat0": Effect("2020 0.1", "GDEBT +"),
    "fintrat0": Effect("ngovz 2020 0.1", "FDEBT ngovz +"),
    "shrndfgms0": Effect("2020 0.5", "GDEBT -"),
    "emibase": Effect("CO2 c-gas a-manuf 20000", "QINT c-gas a-manuf -", CARBON_TAX),
    "emiafolubase": Effect("CH4 a-livestock 30000", "EMI CH4 +"),
    "landcarbon": Effect("fornprod 800", "EMI LULC +"),
    "watbase": Effect("c-water a-crops 800; c-water h-urban 600", "PQD c-water a-crops -"),
    "qfor0": Effect("fornprod 2021 19000", "QLAND agrtot +"),
    "tsol": Effect(
        "2036", "QF f-cap -", "gdpgrw: 2036 0.2 | pop0: all 2036 9000 | qfor0: fornprod 2037 17000; forplant 2037 1300"
    ),
}

# Sets that say which account is what. Without its members, the economy is refused.
STRUCTURE = """
t a c f fcap fcapg ins insd insdng h insngo insssec insrow instrst r tacd tacm tace taxact taxcom taxvatc taximp
taxexp taxdir taxfac taxfact taxco2 subcom capins inv dstk mcapins mfcapinv mtfactf mc2c1 maprtimp maprtexp maprtacm
maprtace cwat sam ac ffor"""

# Sets that repeat what others say. An entry that contradicts those is refused.
CONTRADICTIONS = {
    "model": "gem-core",
    "isimformat": "99",
    "flab": "f-cap",
    "fland": "f-forest",
    "fcapng": "f-roads",
    "insgov": "ent",
    "actax": "ent",
    "capinsd": "cap-row",
    "capinsdng": "cap-gov",
    "capgov": "cap-prv",
    "capfin": "cap-row",
    "invng": "inv-roads",
    "invg": "inv-prv",
    "c1": "c-gas",
    "c2": "c-manuf",
}
