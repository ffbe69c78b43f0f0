"""Find what each statement of a page may read and change, without running it.

Names are not enough: after ``tight = river``, a change to one is a change to the other.
So this is a points-to analysis. It follows each statement, into the page's own
functions too, with abstract ``objects`` in place of values, and errs towards finding
an effect that is not there.
"""

import ast
import builtins
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from runner import calls, libraries, objects
from runner.objects import (
    Comprehension,
    Function,
    Object,
    Scope,
    Value,
    imports,
    members,
)

STEPS = 200_000  # for one statement, after which it is taken to do anything


@dataclass
class Effects:
    """What one statement at the top level may do."""

    reads: set[str] = field(default_factory=set)  # global names, as they were before
    assigns: set[str] = field(default_factory=set)
    replaces: set[str] = field(default_factory=set)  # those assigned on every path
    uses: Value = field(default_factory=set)  # objects that were there before
    changes: Value = field(default_factory=set)
    reads_any: bool = False  # as `eval` does
    affects_all: bool = False  # as `import *` does
    outlasts: bool = False  # it changes a library, which only a new Python undoes


class Page:
    """The global names and the libraries, as the statements so far have left them."""

    def __init__(self) -> None:
        self.names: dict[str, Value] = {}
        self.files = Object()
        self._imported: dict[str, Object] = {}
        self._is_lost = False
        self.has_unknown_names = False  # after `import *`

    def imported(self, name: str) -> Object:
        return self._imported.setdefault(name, Object(imported=name))

    def follow(self, statement: ast.stmt) -> Effects:
        """Return the effects of the page's next statement."""
        walk = Walk(self)
        try:
            while walk.grown and not self._is_lost:
                walk.grown, walk.seen, walk.effects.replaces = False, set(), set()
                walk.statement(statement, None)
        except (TimeoutError, RecursionError):
            self._is_lost = True
        if self._is_lost:
            return Effects(reads_any=True, affects_all=True, outlasts=True)
        effects, made = walk.effects, set(walk.made.values())
        for name, value in walk.assigned.items():
            earlier = set() if name in effects.replaces else self.names.get(name, set())
            self.names[name] = value | earlier
        effects.assigns = set(walk.assigned)
        effects.uses = (
            objects.within(effects.uses | effects.changes, sources=True) - made
        )
        effects.changes -= made
        return effects


class Walk:
    """One statement, followed again and again until nothing more is found."""

    def __init__(self, page: Page) -> None:
        self.page, self.effects = page, Effects()
        self.assigned: defaultdict[str, Value] = defaultdict(set)
        self.made: dict[object, Object] = {}
        self.seen: set[object] = set()
        self.grown, self.steps = True, 0

    def add(self, target: Value, value: Value) -> None:
        if not value <= target:
            target |= value
            self.grown = True

    def new(self, key: object, parts: Iterable[Object] = ()) -> Object:
        if key not in self.made:
            self.made[key] = Object()
        self.add(self.made[key].parts, set(parts))
        return self.made[key]

    def container(self, key: object, parts: Iterable[Object]) -> Object:
        made = self.new(key, parts)
        made.known = True
        return made

    def tuple_of(self, key: object, entries: Sequence[Value]) -> Object:
        made = self.container((key, len(entries)), set[Object]().union(*entries))
        made.entries = made.entries or [set() for _ in entries]
        for old, value in zip(made.entries, entries, strict=True):
            self.add(old, value)
        return made

    def scope(self, key: object, block: ast.AST, outer: Scope | None) -> Scope:
        if ("scope", key) not in self.made:
            own, shared, _ = objects.declared(block)
            self.made["scope", key] = Scope(outer=outer, own=own, shared=shared)
        made = self.made["scope", key]
        assert isinstance(made, Scope)
        return made

    def first_visit(self, key: object) -> bool:
        visit = key, frozenset(self.effects.replaces)
        is_new = visit not in self.seen
        self.seen.add(visit)
        return is_new

    def change(self, value: Value, stored: Iterable[Object] = ()) -> None:
        for changed in value:
            if not changed.imported and changed.entries is None:
                self.effects.changes.add(changed)
                self.add(changed.parts, set(stored))

    def change_library(self) -> None:
        self.effects.affects_all = self.effects.outlasts = True

    # Names

    def load(self, name: str, scope: Scope | None) -> Value:
        if owner := scope and scope.owner(name):
            value = set(owner.variables[name])
            self.effects.uses.add(owner)
        else:
            value = set(self.assigned.get(name, ()))
            if name not in self.effects.replaces:
                self.effects.reads.add(name)
                value |= self.page.names.get(name, set())
                if name not in self.page.names and hasattr(builtins, name):
                    value.add(self.page.imported(f"builtins.{name}"))
        self.effects.uses |= value
        return value

    def bind(
        self, name: str, value: Value, scope: Scope | None, *, surely: bool = True
    ) -> None:
        if owner := scope and scope.owner(name):
            self.add(owner.variables[name], value)
            self.change({owner})
        else:
            self.add(self.assigned[name], value)
            if surely and scope is None:
                self.effects.replaces.add(name)

    def assign(self, target: ast.expr, value: Value, scope: Scope | None) -> None:
        match target:
            case ast.Name(name):
                self.bind(name, value, scope)
            case ast.Starred(inner):
                self.assign(inner, {self.container(target, value)}, scope)
            case ast.Tuple(items) | ast.List(items):
                for n, item in enumerate(items):
                    part = objects.entry(value, n, len(items))
                    self.assign(
                        item, members(value) if _starred(items) else part, scope
                    )
            case ast.Attribute(inner) | ast.Subscript(inner):
                if isinstance(target, ast.Subscript):
                    keys = self.value(target.slice, scope)
                    value = members(value) if _is_slice(target) else value
                    value = value | {
                        key for key in keys if key.volatile or key.function
                    }
                if imports(owner := self.value(inner, scope)):
                    self.change_library()
                self.change(owner, value)

    # Statements

    def block(self, body: Iterable[ast.stmt], scope: Scope | None) -> set[str]:
        """Follow statements that may be skipped, and return the names they replace."""
        before = set(self.effects.replaces)
        for statement in body:
            self.statement(statement, scope)
        after, self.effects.replaces = self.effects.replaces, before
        return after

    def statement(self, node: ast.stmt, scope: Scope | None) -> None:
        match node:
            case ast.Assign(targets, source):
                value = self.value(source, scope)
                for target in targets:
                    self.assign(target, value, scope)
            case ast.AnnAssign(target, annotation, source):
                self.value(annotation, scope)
                if source:
                    self.assign(target, self.value(source, scope), scope)
            case ast.AugAssign(target, _, source):
                old = self.value(target, scope)
                added = members(self.value(source, scope))
                self.change(old, added)
                new = self.container(node, added | members(old))
                self.assign(target, old | {new}, scope)
            case ast.Delete(targets):
                for target in targets:
                    self.assign(target, self.value(target, scope), scope)
            case ast.Expr(ast.Call() as call):
                calls.call(self, call, scope, for_effect=True)
            case ast.Return(source) if source and scope:
                self.add(scope.returned, self.value(source, scope))
            case ast.Import() | ast.ImportFrom():
                self.import_names(node, scope)
            case ast.FunctionDef() | ast.AsyncFunctionDef() | ast.ClassDef():
                value = {self.definition(node, scope)}
                for decorator in node.decorator_list:
                    made = self.new(decorator, value | self.value(decorator, scope))
                    made.volatile, value = True, {made}  # it may keep a cache
                self.bind(node.name, value, scope)
            case ast.If(test, body, orelse):
                self.value(test, scope)
                both = self.block(body, scope) & self.block(orelse, scope)
                self.effects.replaces = both
            case ast.For(target, source, body, orelse):
                each = members(self.value(source, scope))
                before = set(self.effects.replaces)
                self.assign(target, each, scope)
                self.block(body, scope)
                self.effects.replaces = before
                self.block(orelse, scope)
            case ast.With(items=managers, body=body):
                for manager in managers:
                    value = self.value(manager.context_expr, scope)
                    if manager.optional_vars:
                        self.assign(
                            manager.optional_vars, value | members(value), scope
                        )
                self.block(body, scope)
            case _:
                self.any_statement(node, scope, set())

    def any_statement(self, node: ast.AST, scope: Scope | None, held: Value) -> None:
        """Follow a `while`, a `try` or the like, any part of which may run."""
        if name := objects.assigned_name(node):
            self.bind(name, objects.within(held) | {self.new(node)}, scope)
        for _, content in ast.iter_fields(node):
            children = content if isinstance(content, list) else [content]
            if children and isinstance(children[0], ast.stmt):
                self.block(children, scope)
                continue
            for child in children:
                if isinstance(child, ast.expr):
                    held = held | self.value(child, scope)
                elif isinstance(child, ast.pattern):
                    self.any_statement(child, scope, held)
                elif isinstance(child, ast.AST):
                    before = set(self.effects.replaces)
                    self.any_statement(child, scope, held)
                    self.effects.replaces = before

    def import_names(
        self, node: ast.Import | ast.ImportFrom, scope: Scope | None
    ) -> None:
        for alias in node.names:
            name = objects.assigned_name(alias) or ""
            if name == "*":
                self.effects.affects_all = self.page.has_unknown_names = True
            if isinstance(node, ast.ImportFrom):
                full = f"{node.module}.{alias.name}"
            else:
                full = alias.name if alias.asname else name
            # `import a.b` adds to the `a` of `import a.c`.
            adds = "." in alias.name and not alias.asname
            self.bind(name, {self.page.imported(full)}, scope, surely=not adds)

    def definition(self, node: Function | ast.ClassDef, scope: Scope | None) -> Object:
        made = self.new((node, scope))
        if isinstance(node, ast.ClassDef):
            inner = self.scope((node, scope), node, scope)
            self.block(node.body, inner)
            self.add(made.parts, self.values([*node.bases, *node.keywords], scope))
            self.add(made.parts, set().union(*inner.variables.values()))
            # Its methods do not see its variables, and may run at any use.
            for method in made.parts:
                if method.function and method.function[1] is inner:
                    method.function = method.function[0], scope
            made.volatile = any(one.function or one.volatile for one in made.parts)
        else:
            made.function = node, scope
            given = [*node.args.defaults, *node.args.kw_defaults]
            self.add(made.parts, self.values(given, scope))
            hints = [getattr(n, "annotation", None) for n in ast.walk(node.args)]
            self.values([*hints, getattr(node, "returns", None)], scope)
        return made

    # Expressions

    def values(self, nodes: Iterable[ast.AST | None], scope: Scope | None) -> Value:
        return {one for node in nodes if node for one in self.value(node, scope)}

    def value(self, node: ast.AST, scope: Scope | None) -> Value:
        value = self.evaluate(node, scope)
        self.steps += 1 + len(value)
        if self.steps > STEPS:
            raise TimeoutError
        for one in value:
            if one.volatile:
                self.use(one)
        return value

    def use(self, volatile: Object) -> None:
        if self.first_visit(volatile):
            self.change({volatile})
            if volatile.resume:
                volatile.resume(self)
            calls.call_back(self, {volatile} | volatile.sources)
            for source in list(volatile.sources):
                if source.volatile:
                    self.use(source)

    def evaluate(self, node: ast.AST, scope: Scope | None) -> Value:
        children = ast.iter_child_nodes(node)
        match node:
            case ast.Constant() | ast.expr_context() | ast.operator() | ast.boolop():
                return set()
            case ast.Name(name):
                return self.load(name, scope)
            case ast.Attribute(inner, name):
                return self.attribute(node, self.value(inner, scope), name)
            case ast.Subscript(inner, index):
                owner = self.value(inner, scope)
                self.value(index, scope)
                if _is_slice(node):  # a copy, or else NumPy's view
                    views = {one for one in owner if not one.known}
                    return views | {self.container(node, members(owner))}
                if isinstance(index, ast.Constant) and type(index.value) is int:
                    return objects.entry(owner, index.value)
                return members(owner)
            case ast.Starred(inner) | ast.keyword(None, inner):
                return members(self.value(inner, scope))
            case ast.Call():
                return calls.call(self, node, scope)
            case ast.Lambda():
                return {self.definition(node, scope)}
            case ast.NamedExpr(ast.Name(name), source):
                value = self.value(source, scope)
                self.bind(name, value, scope, surely=False)
                return value
            case ast.BoolOp() | ast.IfExp() | ast.keyword():
                return self.values(children, scope)
            case ast.BinOp():
                return {self.container(node, members(self.values(children, scope)))}
            case ast.Yield() | ast.YieldFrom() if scope:
                value = self.values(children, scope)
                is_one = isinstance(node, ast.Yield)
                self.add(scope.returned, value if is_one else members(value))
                return set()
            case ast.Tuple(items) if not _starred(items):
                return {
                    self.tuple_of(node, [self.value(item, scope) for item in items])
                }
            case ast.List() | ast.Tuple() | ast.Set() | ast.Dict():
                value = self.values(children, scope)
                if isinstance(node, ast.Dict) and None in node.keys:  # {**other}
                    value |= members(value)
                return {self.container(node, value)}
        if isinstance(node, Comprehension):
            return {self.comprehension(node, scope)}
        self.values(children, scope)
        return set()

    def attribute(self, node: ast.AST, owner: Value, name: str) -> Value:
        if modules := imports(owner):
            return {self.page.imported(f"{module}.{name}") for module in modules}
        if name in libraries.CHANGERS or name.startswith("add_"):
            # A method, to be called later: `add = rows.append`.
            method = self.new(node, owner)
            method.volatile = True
            method.resume = lambda walk: walk.change(owner)
            return owner | members(owner) | {method}
        return owner | members(owner)

    def comprehension(self, node: Comprehension, scope: Scope | None) -> Object:
        inner, made = (
            self.scope((node, scope), node, scope),
            self.container((node, scope), ()),
        )
        for n, loop in enumerate(node.generators):
            source = self.value(loop.iter, inner if n else scope)
            if isinstance(node, ast.GeneratorExp):
                self.add(made.sources, source)
                made.volatile = True
                made.resume = lambda walk: walk.comprehension(node, scope)
            self.assign(loop.target, members(source), inner)
            self.values(loop.ifs, inner)
        results = (n for n in ast.iter_child_nodes(node) if isinstance(n, ast.expr))
        self.add(made.parts, self.values(results, inner))
        return made


def _starred(items: Iterable[ast.expr]) -> bool:
    return any(isinstance(item, ast.Starred) for item in items)


def _is_slice(node: ast.Subscript) -> bool:
    return isinstance(node.slice, ast.Slice)
