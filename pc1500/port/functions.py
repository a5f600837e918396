"""The body of each routine: its steps written in Python, and then nested."""

from basic.errors import BasicError
from pc1500.notice import Level, Notice, Place, caution
from pc1500.port.blocks import Block, Line, finished, question
from pc1500.port.exactness import is_steady
from pc1500.port.expressions import Expressions, Unportable
from pc1500.port.nesting import Edges, Node
from pc1500.port.quoting import literal
from pc1500.port.scope import keeps_value
from pc1500.port.statements import Statements, raising
from pc1500.port.steps import Step
from pc1500.port.structure import Routine
from pc1500.port.untangling import nested


class Functions:
    def __init__(self, routines: list[Routine], statements: Statements, python: Expressions) -> None:
        self._statements, self._python = statements, python
        self.notices: list[Notice] = []
        self.bodies: dict[Routine, Block] = {}
        self.dispatching: list[Routine] = []
        self.flags = 0
        for routine in routines:
            body = nested(*self._graph(routine))
            self.bodies[routine] = finished(body.block)
            self.flags += body.flags
            if body.dispatches:
                self.dispatching.append(routine)
                text = "the jumps of the routine that starts here do not nest, so it has a dispatch loop"
                self.notices.append(Notice(text, Level.REMARK, "dispatch", Place(line=routine.line)))

    def note_unportable(self, what: str, line: int) -> None:
        text = f"{what} is not ported, so the port stops if it comes here"
        self.notices.append(caution(text, "not ported", Place(line=line)))

    def _graph(self, routine: Routine) -> tuple[Node, Edges]:
        """A `for` is two nodes: the way in, and the head to which each NEXT leads."""
        nodes = {step: self._node(step) for step in routine.steps}
        entry = Node("do", routine.steps[0])
        edges: Edges = {entry: [nodes[routine.steps[0]]]}
        heads: dict[Step, Node] = {}
        for step, node in nodes.items():
            is_last = any(isinstance(item, Line) and item.ends for item in node.block)
            edges[node] = (
                [] if is_last else [nodes[other] for other in step.next[: 1 if node.kind == "do" else 2]]
            )
            if node.header:
                heads[step] = Node("for", step, header=node.header)
                edges[node] = [heads[step]]
        for step in (step for step in routine.steps if step.kind == "next"):
            head = heads.get(step.fors[0])
            edges[nodes[step]] = [head] if head else []
            if head:
                edges.setdefault(head, [nodes[step.fors[0].next[0]], nodes[step.next[-1]]])
        return entry, _without_gaps(edges)

    def _node(self, step: Step) -> Node:
        self._python.step = step
        try:
            if step.kind == "if":
                test = self._python.test(step.values[0])
                is_idle = step.next[0] is step.next[1] and is_steady(step.values[0])
                return Node("do", step) if is_idle else Node("if", step, test=test)
            if step.kind in ("for", "next"):
                return Node("do", step, header=self._statements.header(step) if step.kind == "for" else "")
            block = self._statements.block(step)
        except Unportable as error:
            self.note_unportable(str(error), step.line)
            return Node("do", step, [Line(f"raise NotPorted({literal(str(error))})", step, ends=True)])
        except BasicError as error:
            step.error, block = error, [raising(error, step)]
        if step.error and step.word not in ("return_", "missing", "unforeseen"):
            text = f"ERROR {step.error.number} on the machine, and so in the port: {step.error.cause}"
            self.notices.append(caution(text, "error", Place(line=step.line)))
        elif step.word == "unforeseen":
            self.note_unportable("a computed jump to a line that the program also runs on into", step.line)
        if step.kind != "input" or keeps_value(step):
            return Node("do", step, block)
        is_plain = step.next[0] is step.next[1]
        return Node("do", step, question(step, block, [], [])) if is_plain else Node("try", step, block)


def _without_gaps(edges: Edges) -> Edges:
    """The graph with its edges led past the nodes that do nothing."""

    def past(node: Node) -> Node:
        passed = set()
        while node.kind == "do" and not node.block and not node.header and edges[node] and node not in passed:
            passed.add(node)
            node = edges[node][0]
        return node

    return {node: list(map(past, following)) for node, following in edges.items()}
