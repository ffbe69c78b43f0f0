"""Scenery is drawn and changes nothing else; arcs look like what they use."""

from dataclasses import replace
from io import BytesIO
from itertools import combinations

import pytest
from matplotlib.colors import to_hex
from pictures import assert_tidy, collection, key, labels, struck
from PIL import Image, ImageColor

from genmcf import InvalidProblemError, Plan, Problem, load, save, show, solve, whatif
from genmcf.examples import river, river_data
from genmcf.problem import Scenery
from genmcf.show.drawing.geometry import segment
from genmcf.show.drawing.style import GHOST, TOTAL, WATER
from genmcf.show.network.looks import arc_looks, scenery_shapes
from genmcf.show.network.node_positions import node_positions

pytestmark = pytest.mark.filterwarnings("error")

GREEDY = {"FEWM": 12, "FWM": 6, "FM": 2}
GENEROUS = {"FEWM": 12, "PWT": "42/5", "PT": 6, "FWM": 12, "FM": 4}


def best(problem):
    return solve(problem, method="shortest-chain")


def scenery(figure):
    return {patch.get_gid() for patch in figure.axes[0].patches}


def using(*mixes):
    problem = Problem()
    for name in sorted({name for mix in mixes for name in mix}):
        problem.add_resource(name, 10)
    for n, mix in enumerate(mixes):
        problem.add_arc(n, n + 1, uses=dict.fromkeys(mix, 1))
    return problem


@pytest.mark.parametrize(
    "problem",
    [
        river(10, 12),
        river().copy(),
        whatif.changed(river(), capacities={"bridge": 20}),
        river_data().problem(),
    ],
)
def test_the_river_goes_with_the_problem(problem):
    figure = show.draw_network(problem, labels=False)
    assert scenery(figure) == {"water", "road", "bridge", "ford"}


def test_a_bridge_that_is_removed_is_not_drawn():
    figure = show.draw_network(whatif.changed(river(), without="bridge"), labels=False)
    assert scenery(figure) == {"water", "road", "ford"}


@pytest.mark.parametrize(
    ("node", "position", "has_water"),
    [
        ("West", (0.9, 1), True),
        ("Port", (-1, 1.5), True),
        ("West", (1.5, 1), False),  # in the water
        ("Mill", (2.4, -0.5), False),  # on the other bank
        ("Town", (3, 6), False),  # past the river's end
    ],
)
def test_a_moved_node_stays_moved_and_the_river_only_if_it_fits(
    node, position, has_water
):
    problem = river()
    problem.nodes[node] = replace(problem.nodes[node], position=position)
    own = {name: complex(*n.position) for name, n in problem.nodes.items()}
    assert node_positions(problem) == own
    wet = {"water", "bridge", "ford"} if has_water else set()
    assert scenery(show.draw_network(problem, labels=False)) == {"road", *wet}


def test_scenery_places_the_nodes_that_the_user_has_not():
    assert node_positions(river())["West"] == 0.75 + 1j
    problem = river_data().problem()
    problem.add_node("P", position=(-1, 2))
    places = node_positions(problem)
    assert (places["P"], places["W"]) == (-1 + 2j, 0.75 + 1j)


def test_scenery_is_neither_compared_nor_saved(tmp_path):
    bare = river()
    bare.scenery = Scenery()
    assert bare == river()
    save(bare, tmp_path / "bare.json")
    save(river(), tmp_path / "river.json")
    assert (tmp_path / "bare.json").read_text() == (tmp_path / "river.json").read_text()
    assert not scenery(show.draw_network(load(tmp_path / "river.json"), labels=False))


@pytest.mark.parametrize("down", [1, -1])
def test_the_bridge_spans_the_water_between_its_nodes(down):
    places = node_positions(river())
    page = {
        n: complex(40 + 100 * z.real, 130 * down * z.imag) for n, z in places.items()
    }
    curves = [segment(page[arc.tail], page[arc.head]) for arc in river().arcs]
    shapes = scenery_shapes(river(), page, curves, [3] * len(curves))
    deck = next(s for s in shapes if s.kind == "bridge").points
    assert page["West"].real < deck[0].real < 190 < deck[-1].real < page["East"].real
    assert [z.imag for z in deck] == pytest.approx([130 * down] * len(deck))


def test_the_water_keeps_its_colour_in_a_notebook():
    data, _ = show.draw_flows(best(river()))._repr_mimebundle_()
    colors = Image.open(BytesIO(data["image/png"])).convert("RGB").getcolors()
    assert sorted(colors)[-2][1] == ImageColor.getrgb(WATER)


def test_mistaken_scenery_is_named():
    with pytest.raises(InvalidProblemError, match="'a' must be 'bridge' or 'ford'"):
        Scenery(crossings={"a": "tunnel"})
    with pytest.raises(InvalidProblemError, match="two or more points"):
        Scenery(river=((0, 0), (1, 1)))


@pytest.mark.parametrize(
    ("mixes", "dashes"),
    [
        (["a", "b", "a"], "solid dashed solid"),
        (["", "a", "ab"], "solid dashed dotted"),
        (["ac", "bc"], "solid dashed"),  # all use c
        (["ab", "ab"], "solid solid"),
        (["ax", "ay", "az", "bu", "bv"], "solid solid solid dashed dashed"),
        (list("abcde"), "solid solid solid solid solid"),  # too many to tell apart
    ],
)
def test_dashes_follow_resources(mixes, dashes):
    assert [look.dashes for look in arc_looks(using(*mixes))] == dashes.split()


def test_dashes_are_drawn_and_explained():
    figure = show.draw_network(using("a", "b", "b"), highlight="a")
    styles = collection(figure, "arcs").get_linestyles()
    assert sum(pattern is not None for _, pattern in styles) == 2
    samples = dict(
        zip(key(figure)[1:], figure.axes[0].artists[-1].get_lines(), strict=True)
    )
    assert samples["uses b"].is_dashed() and not samples["uses a"].is_dashed()


def crowd(reach):
    """Eight nodes in a row, each joined to the next `reach`, and ten commodities."""
    problem = Problem()
    for i, j in combinations(range(8), 2):
        if j - i <= reach:
            problem.add_arc(i, j, 1 if j == i + 1 else 50, undirected=True)
    for q in range(10):
        problem.add_commodity(f"q{q}", *((0, 7) if q % 2 else (7, 0)), demand=1)
    return problem


def arc_colors(figure):
    return [to_hex(color) for color in collection(figure, "arcs").get_colors()]


def test_a_crowded_plan_has_one_stroke_an_arc_and_its_idle_arcs_recede():
    problem = crowd(4)
    problem.add_arc(0, 7, 50)
    figure = show.draw_flows(best(problem))
    assert arc_colors(figure) == [GHOST] * 16 + [TOTAL] * 7
    assert list(labels(figure, "arc").values()) == [["10"]] * 7


def test_idle_arcs_that_must_cross_are_left_out():
    assert arc_colors(show.draw_flows(best(crowd(7)))) == [TOTAL] * 7


def test_total_flows_differ_in_colour_by_what_they_use():
    problem = crowd(7)
    problem.add_resource("prop hours", 100)
    problem.add_arc(7, 8, uses={"prop hours": 1})
    problem.add_commodity("feeder", 0, 8, demand=1)
    colors = arc_colors(show.draw_flows(best(problem)))
    assert sorted(map(colors.count, {*colors})) == [1, 7]


@pytest.mark.parametrize("flows", [GREEDY, GENEROUS])
def test_flows_are_written_one_way(flows):
    figure = show.draw_flows(Plan(river(), flows))
    assert labels(figure, "arc")[1] == ["grain: 12"]
    assert not struck(figure)


def test_a_flow_is_a_decimal_where_its_fraction_would_be_large():
    figure = show.draw_flows(Plan(river(), GENEROUS))
    assert labels(figure, "arc")[3] == ["fuel: 42/5"]
    assert "✗ truck hours: 98.4 of 42, over by 56.4" in key(figure)
    figure = show.draw_flows(Plan(river(), {"PT": "1/3"}))
    assert "flying hours: 2/3 of 12" in key(figure)


def test_any_scenery_may_replace_positions():
    problem = using("a")
    problem.add_node(0, position=(0, 0))
    problem.add_node(1, position=(5, 0))
    hints = {"0": (0, 0), "1": (6, 1)}
    for replaces, drawn_at in ({}, 5), ({"1": (5, 0)}, 6 + 1j), ({"1": (4, 0)}, 5):
        problem.scenery = Scenery(hints, replaces=replaces)
        assert node_positions(problem)["1"] == drawn_at


@pytest.mark.parametrize("problem", [river(), river(10, 12)])
def test_no_label_on_the_river_is_struck_through(problem):
    solution = best(problem)
    for figure in (
        show.draw_network(problem),
        show.draw_flows(solution),
        show.draw_lengths(solution.final_step, highlight=solution.chains),
    ):
        assert not struck(figure)
        assert_tidy(figure)


@pytest.mark.parametrize("hours", [20, 30, 42])
def test_no_label_on_a_capacity_curve_is_struck_through(hours):
    problem = whatif.changed(river(), capacities={"truck hours": hours})
    figure = show.draw_curve(whatif.capacity_curve(problem, "truck hours"))
    assert sum("π" in text.get_text() for text in figure.axes[0].texts) >= 2
    assert not struck(figure)


def test_a_chart_borrows_letters_for_the_names_in_it():
    curve = whatif.capacity_curve(river(), "bridge")
    ax = show.draw_curve(curve, title="の", labels=("の", "の")).axes[0]
    for text in ax.title, ax.xaxis.label, ax.yaxis.label:
        assert len(text.get_fontfamily()) == 2
