"""The body of a routine: its steps written in Python, and then nested."""

from basic.errors import BasicError
from pc1500.notice import Level
from pc1500.port.blocks import Line, finished, question
from pc1500.port.nesting import Edges, Node
from pc1500.port.program import Program
from pc1500.port.scope import keeps_value
from pc1500.port.statements import Statement
from pc1500.port.steps import Step
from pc1500.port.structure import Routine
from pc1500.port.untangling import Nested, nested


def body_of(routine: Routine, program: Program) -> Nested:
    body = nested(*_graph(routine, program))
    if body.dispatches:
        text = "the jumps of the routine that starts here do not nest, so it has a dispatch loop"
        program.note(text, "dispatch", routine.line, Level.REMARK)
    return body._replace(block=finished(body.block))


def _graph(routine: Routine, program: Program) -> tuple[Node, Edges]:
    """A `for` is two nodes: the way in, and the head to which each NEXT leads."""
    nodes = {step: _node(step, program) for step in routine.steps}
    entry = Node("do", routine.steps[0])
    edges: Edges = {entry: [nodes[routine.steps[0]]]}
    heads = {step: Statement(program, step).loop() for step in routine.steps if step.kind == "for"}
    for step, node in nodes.items():
        is_last = any(isinstance(item, Line) and item.ends for item in node.block)
        following = [] if is_last else step.next[: 1 if node.kind == "do" else 2]
        edges[node] = [nodes[other] for other in following]
        if step.kind in ("for", "next"):
            loop = step if step.kind == "for" else step.fors[0]
            edges[node] = [heads[loop]]
            if step.kind == "next":
                edges.setdefault(heads[loop], [nodes[loop.next[0]], nodes[step.next[-1]]])
    return entry, _without_gaps(edges)


def _node(step: Step, program: Program) -> Node:
    statement = Statement(program, step)
    if step.kind == "if":
        return Node("if", step, test=statement.python.test(step.values[0]))
    if step.kind in ("for", "next"):
        return Node("do", step)
    try:
        block = statement.block()
    except BasicError as error:
        return Node("do", step, statement.raising(error))
    if step.kind != "input" or keeps_value(step):
        return Node("do", step, block)
    is_plain = step.next[0] is step.next[1]
    return Node("do", step, question(step, block, [], [])) if is_plain else Node("try", step, block)


def _without_gaps(edges: Edges) -> Edges:
    """The graph with its edges led past the nodes that do nothing."""

    def past(node: Node) -> Node:
        passed = set()
        while node.kind == "do" and not node.block and node.step.kind != "for" and node not in passed:
            passed.add(node)
            node = edges[node][0]
        return node

    return {node: list(map(past, following)) for node, following in edges.items()}
