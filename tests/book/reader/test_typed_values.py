"""A box takes a number as people type it."""

from fractions import Fraction as F

import pytest
from answers import values

NUMBERS = {
    "26/3": F(26, 3),
    "−4 2/3": F(-14, 3),
    "3⅓": F(10, 3),
    "3.33": 3.33,
    "1,0": 1,
    "−0,15": -0.15,
    "0,667": 0.667,
    "6,030": 6030,
    "1,048,576": 2**20,
    "1.048.576": 2**20,
    "1\N{NARROW NO-BREAK SPACE}234,5": 1234.5,
    "1.234,5": 1234.5,
    "$1,234.50": 1234.5,
    "2%": F(1, 50),
    "2,5 per cent": 0.025,
    "2^20": 2**20,
    "2²⁰": 2**20,
    "1,5 × 10⁻³": 0.0015,
    "1e3": 1000,
    "3*6/15": F(6, 5),
    "1 dollar": 1,
    "80 rows": 80,
    "14/3 $/ton": F(14, 3),
    "12t": 12,
    "5 miles": 5,
    "minus 5": -5,
    "z = -284.": -284,
    "about 1.2 million dollars": 1_200_000,
    "Step 4(a)": 4,
    "１２": 12,
    ",02": 0.02,
    "87,000": 87000,
    "8.666…": 8.666,
    "26/3 = 8.67": F(26, 3),
}
LISTS = {
    "[2, 3, 7/2]": [2, 3, F(7, 2)],
    "7,6.3,0": [7, 6.3, 0],
    "2,3": [2, 3],
    "2,3, 5": [2, 3, 5],
    "1,500, 2,000": [1500, 2000],
    "250,200,100": [250, 200, 100],
    "2 3 5": [2, 3, 5],
    "2; 3,5": [2, 3.5],
    "2,5 3,5": [2.5, 3.5],
    "2, 3 and 3 1/2": [2, 3, F(7, 2)],
    "2": [2],
    "2, x": [2, "x"],
}
PLANS = {
    "PWET 12, PT 1/3": {"PWET": 12, "PT": F(1, 3)},
    "PWET 3. PT 1.": {"PWET": 3, "PT": 1},
    "PWET=12 PT=6": {"PWET": 12, "PT": 6},
    "PWET 1,5,PT 6 t": {"PWET": 1.5, "PT": 6},
    '{"PWET": 12, "PT": 6}': {"PWET": 12, "PT": 6},
    "12 tons on PWET and 6 on PT": {"PWET": 12, "PT": 6},
}
TABLES = {
    "number": NUMBERS,
    "list": LISTS,
    "plan": PLANS,
    "thousands": {"114 thousand": 114, "0.1 million": 100},
    "text": {"“pwet”": "pwet", "P-W-T": "P-W-T"},
}


@pytest.mark.parametrize(
    ("kind", "typed"), [(kind, typed) for kind in TABLES for typed in TABLES[kind]]
)
def test_a_value_is_read_as_it_is_meant(kind, typed):
    read, meant = values.read(typed, kind), TABLES[kind][typed]
    assert read == meant and type(read) is type(meant)


def test_only_a_comma_before_three_digits_has_two_readings():
    assert values.read("8,667", style="either") == 8.667
    changed = [t for t in NUMBERS if values.read(t, style="either") != NUMBERS[t]]
    assert changed == ["6,030"]
    assert values.read("6.030", style="comma") == 6030
    assert values.read("2, 3,5", "list", "either") == [2, 3.5]


@pytest.mark.parametrize("typed", ["5 or more", "11 and a half", "2 thirds"])
def test_words_that_change_a_number_are_no_unit(typed):
    assert values.read(typed) == typed


@pytest.mark.parametrize("kind", ["number", "plan"])
@pytest.mark.parametrize(
    "typed", ["1/0", "9^9^9", "2 3", "1,2,3", "3 or 4", "a long answer " * 20 + "!"]
)
def test_what_is_no_number_stays_text(typed, kind):
    assert values.read(typed, kind) == typed
