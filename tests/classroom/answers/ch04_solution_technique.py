"""Answers to try on the checks of Chapter 4. test_checks.py explains the lists."""

from fractions import Fraction as F

RIGHT = [
    ("4.1", (["F", "W", "M"], "−5")),
    ("4.1", (["Farm", "West", "Mill"], -5.0)),
    ("4.1", ("Farm → West → Mill", -5)),
    ("4.1", ("F->W->M", -5)),
    ("4.2", "(−12, 26/3, 3 1/3)", {"step": "Step 3"}),
    ("4.3", {"FEWM": 10, "FWM": 12, "FM": 0, "bridge slack": 2}),
    ("4.3", [("FEWM", 10), ("FWM", 12), ("s1", 2)], {"a_bar": (1, -3, 1), "z": -284}),
    ("4.2", (-12, 8.667, 3.333)),
    ("4.2", (-12, 8.67, 3.33)),
    ("4.2", {"truck hours": 26 / 3, "flying hours": "10/3", "bridge": -12}),
]

PLAN = {"FEWM": 10, "FWM": 12}

SLIPS = [
    ("4.1", ("Farm → Town", -5), "is not a chain"),
    ("4.2", (-12, 8.7, 3.3), "rounded too far"),
    ("4.2", (-12, 8.67, 3.33), "Look at its signs", {"step": 4}),
    ("4.3", PLAN | {"bridge slack": 3}, "bridge slack is too high"),
    ("4.3", PLAN, "has a negative ā", {"a_bar": (1, 3, 1)}),
    ("4.3", PLAN, "before the pivot", {"z": -260}),
    ("4.3", PLAN, "wrong sign", {"z": 284}),
    ("4.1", ("PWET", -2), "PWET has length −2 under these multipliers"),
    ("4.1", ("FWM", 18), "leaves out the artificial arc"),
    ("4.2", (12, F(-26, 3), F(-10, 3)), "opposite sign"),
    ("4.2", (0, F(26, 3), F(10, 3)), "FEWM has length 12 under your multipliers"),
    ("4.3", {"FEWM": 12, "FWM": 6, "FM": 2}, "must fall to zero"),
    ("4.3", {"FEWM": 10, "FWM": 6}, "that slack did not enter"),
]

TIE = "there is a tie"
X = "dot(inverse[i], b) / a_bar[i]"
SEARCH = "distance, path = nx.single_source_bellman_ford(graph, source)"
ONE_PASS = """distance, path = {source: 0}, {source: source}
        for i, j in data.k:
            if i in distance:
                d = distance[i] + graph[i][j]["weight"]
                if d < distance.get(j, d + 1):
                    distance[j], path[j] = d, path[i] + j"""

EDITS = [
    ("4.5", SEARCH, ONE_PASS, "shorter one"),
    ("4.5", "data.reward.items()", "[*data.reward.items()][:1]", "shorter one"),
    ("4.5", " + dot(pi, data.A[i, j])", "", "shorter one"),
    ("4.5", "nx.DiGraph()", "nx.Graph()", "shorter one"),
    ("4.5", "offer[1])", "offer[0])", "shorter one"),
    ("4.5", "distance[sink] - earned", "min(0, distance[sink] - earned)", "length"),
    ("4.6", "key=ratios", f"key=lambda i: ({X}, -i)", TIE),
    ("4.6", "key=ratios", f"key=lambda i: ({X}, inverse[i])", TIE),
    ("4.6", "key=ratios", f"key=lambda i: ({X}, a_bar[i])", TIE),
    ("4.6", "key=ratios", f"key=lambda i: ({X}, -a_bar[i])", TIE),
    ("4.6", "key=ratios", "key=lambda i: ratios(i)[:2]", TIE),
    ("4.6", "key=ratios", "key=lambda i: ratios(i)[:3]", TIE),
    ("4.6", "key=ratios", "key=lambda i: (ratios(i)[:2], -i)", TIE),
    ("4.6", "key=ratios", "key=lambda i: ratios(i)[1:]", "reaches zero before"),
    ("4.6", "key=ratios", f"key=lambda i: ({X} == 0, ratios(i))", "reaches zero"),
    ("4.6", "a_bar[i] > 0", "a_bar[i] >= 0", "raised ZeroDivisionError"),
    ("4.6", "ratios(out)[1:]", "inverse[out]", "of your new inverse is wrong"),
    ("4.6", "return out,", "return out + 1,", "reaches zero before"),
    ("4.6", "updated[out] =", "inverse[out] = updated[out] =", "changes its argument"),
    ("4.7", "length >= 0", "length > 0", "endless loop"),
    ("4.7", "if min(pi) < 0", "if False", "raised NetworkXUnbounded"),
    ("4.7", "if t}, pi", "if t}, [-p for p in pi]", "a multiplier is negative"),
    ("4.7", "dot(row, data.b) for", "dot(row, data.b) // 1 for", "does not cost −πb"),
    ("4.7", "m = len(data.b)", "m = 3", "examples.random_data(2)"),
    ("4.7", "while True:", "for _ in range(10):", "or skipped"),
    ("4.5", "distance[sink] - earned", "distance[sink]", "Subtract each commodity's"),
    ("4.5", "return min(", "min(", "Is a return missing"),
    ("4.5", "if sink in distance", "if True", "raised KeyError"),
    ("4.6", "key=ratios", "key=lambda i: ratios(i)[0]", "there is a tie"),
    ("4.6", "a_bar[i] > 0", "a_bar[i] != 0", "cannot leave"),
    ("4.6", "    updated[out] = new_row\n", "", "of your new inverse is wrong"),
    ("4.7", "length >= 0", "length >= -1", "PWET has length −2/3 under your π"),
]

NEEDS = [("4.7", "4.5"), ("4.7", "4.6")]
