"""Build a problem from tables, whether they are CSV files or a workbook's sheets."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from genmcf.errors import InvalidProblemError, listed, outside_model, quoted, suggestion
from genmcf.formats.spelling import normalize_text
from genmcf.formats.spreadsheets.cells import Cell, folded
from genmcf.formats.spreadsheets.columns import COST, REQUIRED, SPARE, USES
from genmcf.formats.spreadsheets.faults import Reading
from genmcf.formats.spreadsheets.parsing import goods, network, records
from genmcf.formats.spreadsheets.sheet import Record, Sheet
from genmcf.formats.spreadsheets.titles import no_table
from genmcf.problem import Problem
from genmcf.problem.schema import FORMATS

SETTINGS = ("format", "name", "objective", SPARE)


def read(sheets: Mapping[str, Sheet], reading: Reading) -> Problem:
    """Build a problem, or raise one error with every fault's table, line and column."""
    sheets = _needed(sheets, reading)
    settings = records.read(sheets["settings"]) if "settings" in sheets else []
    problem, spare = _settings(settings)
    rows = _records(sheets, spare)
    for sheet in sheets.values():
        records.check_guesses(sheet, sheets.values())

    priced = "arcs" in sheets and any(k.startswith(COST) for k in sheets["arcs"].keys)
    lanes = goods.name_lanes(rows["commodities"], priced)
    ends = {r.values.get(key) for r in rows["arcs"] for key in ("tail", "head")}
    network.check_places(rows, ends, spare, sheets.get("arcs"), reading)
    added = {
        table: [r for r in rows[table] if _add(problem, r, lanes, ends)]
        for table in ("resources", "nodes", "arcs", "commodities")
    }
    added["products"] = [
        *goods.add_products(problem, rows["products"]),
        *goods.add_products(problem, rows["nodes"]),
    ]
    for record in added["products"]:
        if record.values.get("product") in lanes:
            record.refuse("product", "the name is repeated, as a commodity's")
    network.check_whole(problem, added, spare, sheets, reading)
    reading.finish()
    _note_assumptions(problem, rows, reading)
    return problem


def _needed(sheets: Mapping[str, Sheet], reading: Reading) -> dict[str, Sheet]:
    """Set aside a mere catalogue called "products", and see that nothing is missing."""
    found = dict(sheets)
    catalogue = found.get("products")
    if catalogue and "commodities" in found and catalogue.is_catalogue():
        found.pop("products").note("not read, as it has no supply or demand")
    has_goods = "nodes" in found and found["nodes"].offers(*goods.AMOUNTS)
    has_goods |= bool({"commodities", "products"} & {*found, *reading.incomplete})
    has_goods |= "nodes" in reading.incomplete  # it may have held them
    has_arcs = "arcs" in {*found, *reading.incomplete}
    for table, there in ("arcs", has_arcs), ("commodities", has_goods):
        if not there:
            reading.refuse(reading.place, no_table(table, reading.kind, reading.others))
            reading.incomplete.add(table)
    if (only := found.get("commodities")) and not only.rows and "products" not in found:
        only.refuse(None, None, "the table is empty")
    return found


def _records(sheets: Mapping[str, Sheet], spare: set[str]) -> dict[str, list[Record]]:
    """Read each table after those whose names it needs."""
    rows: dict[str, list[Record]] = {}

    def elsewhere(table: str) -> Iterator[Cell]:
        return (c for t, sheet in sheets.items() if t != table for c in sheet.cells())

    def read(table: str, **known: Any) -> None:
        rows[table] = records.read(sheets[table], **known) if table in sheets else []

    def column(table: str, *keys: str) -> dict[str, None]:
        return {r.values[k]: None for r in rows[table] for k in keys if k in r.values}

    read("resources")
    read("products")
    read("commodities", names=elsewhere("commodities"))
    names = column("commodities", "name") | column("products", "product")
    if ("nodes" in sheets and sheets["nodes"].offers(*goods.AMOUNTS)) or (
        rows["products"] and "product" not in sheets["products"].keys
    ):
        names[goods.UNNAMED] = None
    resources = column("resources", "name")
    read("arcs", resources=resources, goods=names, names=elsewhere("arcs"))
    used = column("arcs", "tail", "head") | column("commodities", "source", "sink")
    read("nodes", names=[*used, *column("products", "node"), *spare])
    return rows


def _settings(rows: Sequence[Record]) -> tuple[Problem, set[str]]:
    given: dict[str, str] = {}
    spare = set()
    for record in filter(lambda record: "name" in record.values, rows):
        name, value = record.values["name"], record.values.get("value")
        key = {folded(setting): setting for setting in SETTINGS}.get(folded(name))
        if why := outside_model(name):
            record.refuse("name", why)
        elif key is None:
            cause = f"unknown setting {quoted(name)}{suggestion(name, SETTINGS)}"
            record.refuse("name", f"{cause}; they are {', '.join(SETTINGS)}")
        elif key in given:
            record.refuse("name", f"the {key} is given twice")
        elif value is None:
            continue
        elif key == SPARE:
            spare.add(value)
        elif key == "format" and value not in map(str, FORMATS):
            cause = "is unknown: this release reads formats 1 and 2"
            record.refuse("value", f"format {quoted(value)} {cause}")
        elif key == "objective":
            word = normalize_text(value).lower().replace(" ", "-").replace("_", "-")
            try:
                given[key] = Problem(objective=word).objective
            except InvalidProblemError as error:
                record.refuse("value", error)
        else:
            given[key] = value
    return Problem(given.get("name"), given.get("objective", "min-cost")), spare


def _add(
    problem: Problem, record: Record, lanes: Mapping[str, list[str]], ends: set[Any]
) -> bool:
    """Add a row's item, less any values that the model refuses. Say if it is there."""
    table, values = record.sheet.table, dict(record.values)
    needed = {*REQUIRED[table], *(["name"] if table == "commodities" else [])}
    if table == "resources" and values.get("capacity", 0) is None:
        return False
    if table == "nodes":
        serves = [values.pop(key) for key in goods.AMOUNTS if key in values]
        if serves and len(values) == 1 and values.get("name") in ends:
            return False
    while values.keys() >= needed:
        try:
            _add_item(problem, table, values, lanes)
        except InvalidProblemError as error:
            if error.field not in ("x", "y") or not record.faulty:
                record.refuse(error.field, error)
            if error.field in ("x", "y"):
                values = {k: v for k, v in values.items() if k not in ("x", "y")}
            elif error.field in values:
                del values[error.field]
            else:
                break
        else:
            return True
    return False


def _add_item(
    problem: Problem, table: str, row: dict[str, Any], lanes: Mapping[str, list[str]]
) -> None:
    if table == "resources":
        problem.add_resource(**row)
    elif table == "commodities":
        problem.add_commodity(**row)
    elif table == "arcs":
        plain, uses, costs, closed = {}, {}, {}, list[str]()
        for key, value in row.items():
            if key.startswith(USES):
                if (name := key.removeprefix(USES)) in problem.resources:
                    uses[name] = value
            elif key.startswith(COST):
                name = key.removeprefix(COST)
                if value is None:
                    closed += lanes.get(name, [name])
                else:
                    costs.update(dict.fromkeys(lanes.get(name, [name]), value))
            else:
                plain[key] = value
        problem.add_arc(
            **plain, uses=uses, costs=costs or None, closed_to=closed or None
        )
    else:
        if ("x" in row) != ("y" in row):
            missing = "y" if "x" in row else "x"
            raise InvalidProblemError("a position needs both x and y", field=missing)
        position = (row["x"], row["y"]) if "x" in row else None
        problem.add_node(row["name"], row.get("capacity"), position)


def _note_assumptions(
    problem: Problem, rows: Mapping[str, list[Record]], reading: Reading
) -> None:
    everyone = max(len(problem.goods), 1)
    free = [
        record
        for record, arc in zip(rows["arcs"], problem.arcs, strict=True)
        if "cost" not in record.values
        and len(arc.costs) + len(arc.closed_to) < everyone
    ]
    if free:
        free[0].note("cost", f"arcs with no cost ({len(free)}) were read as costing 0")
    endless = [r for r in rows["resources"] if r.values["capacity"] is None]
    if endless:
        names = listed([record.values["name"] for record in endless])
        endless[0].note("capacity", f"with no limit, {names} was left out")
    for sign in reading.currencies:
        reading.notes.append(f"Amounts in {sign} were read as plain numbers.")
    if idle := [c for c in reading.ignore_columns if folded(c) not in reading.ignored]:
        reading.notes.append(f"There is no column {listed(idle)} to ignore.")
