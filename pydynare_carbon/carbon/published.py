"""The comparison of computed moments with the 840 cells that the paper prints."""

import math
from pathlib import Path

import pandas as pd

STUDY = Path(__file__).with_name("paper.toml")
_PRINTED = Path(__file__).with_name("paper_tables.csv")

#: The rows of the paper's two tables, in its groups.
MEAN_ROWS = (
    ("Y",),
    ("I", "abatement_cost", "C"),
    ("C_S", "C_H"),
    ("V_X", "tau", "E", "revenue", "X", "mu"),
    ("welfare", "U_S", "U_H"),
)
STD_ROWS = (
    ("log_Y", "log_I", "log_C"),
    ("log_C_S", "log_C_H", "log_lambda_H"),
    ("log_tau", "log_E", "log_V_X"),
)
#: The variables whose responses the paper discusses.
PANELS = ("Y", "C", "I", "E", "X", "mu", "revenue", "C_S", "C_H", "lambda_H", "V_X", "tau")

_ROW = "The printed row contradicts the same table's welfare and U_H; the model's satisfies them."
_DIGIT = "Less than one unit of the last printed digit."

#: Each holds only while the model gives the value here, to its last digit.
_KNOWN = {
    ("low_sigma", "bau", "U_S"): ("-90.801", _ROW),
    ("low_sigma", "to_savers", "U_S"): ("-82.537", _ROW),
    ("low_sigma", "uniform", "U_S"): ("-83.566", _ROW),
    ("low_sigma", "to_htm", "U_S"): ("-85.898", _ROW),
    ("high_chi", "bau", "U_H"): ("-2283.754", "Agrees to five significant digits."),
    ("baseline", "uniform", "X"): ("321.415", _DIGIT),
    ("low_gamma", "bau", "X"): ("476.902", _DIGIT),
    ("high_gamma", "to_savers", "U_H"): ("-144.235", _DIGIT),
    ("high_epsilon", "bau", "welfare"): ("-108.675", _DIGIT),
    ("high_epsilon", "to_savers", "log_C"): ("2.482", "Unexplained."),
}

#: Logs that do not exist, for which the paper prints 0.00.
_NO_LOG = {("bau", "log_tau"), ("unconstrained", "log_lambda_H")}


def decimals(statistic: str, value: float) -> int:
    """The decimals that the paper gives a number."""
    return 2 if statistic != "mean" or abs(value) >= 100 else 3


def _rounds_to(value: float, text: str, least: int = 0) -> bool:
    return round(value, max(len(text.partition(".")[2]), least)) == float(text)


def compare(moments: pd.DataFrame, cases: list[tuple[str, str]]) -> pd.DataFrame:
    """The printed cells of these (calibration, scenario) cases, each with `model` and a verdict.

    `status` is `agrees`, `known` (with a `reason`) or `differs`.
    """
    table = pd.read_csv(_PRINTED, dtype=str)
    table = table[pd.MultiIndex.from_frame(table[["calibration", "scenario"]]).isin(cases)]
    computed = moments.set_index(["calibration", "scenario", "variable"]).to_dict("index")
    verdicts = []
    for calibration, scenario, statistic, variable, printed in table.to_numpy():
        row = computed.get((calibration, scenario, variable), {"mean": math.nan, "std": math.nan})
        value = row["mean"] if statistic == "mean" else 100 * row["std"]
        documented, reason = _KNOWN.get((calibration, scenario, variable), ("nan", ""))
        absent = (scenario, variable) in _NO_LOG and (calibration, scenario, variable) in computed
        # One table drops its trailing zeros, so that its -153 stands for -153.00.
        least = decimals(statistic, float(printed)) if calibration == "high_epsilon" else 0
        if _rounds_to(value, printed, least):
            verdicts.append((value, "agrees", ""))
        elif absent and math.isnan(value):
            verdicts.append((value, "agrees", "The log does not exist; the paper prints 0.00."))
        elif _rounds_to(value, documented):
            verdicts.append((value, "known", reason))
        else:
            verdicts.append((value, "differs", ""))
    columns = pd.DataFrame(verdicts, columns=["model", "status", "reason"])
    return pd.concat([table.reset_index(drop=True), columns], axis=1)
