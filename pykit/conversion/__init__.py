"""Tagset conversion by partial analysis: rules pin some words, and the dictionary does the rest."""

from pykit.conversion.converter import Converter
from pykit.conversion.report import Change, Report
from pykit.conversion.rules import Rule, format_rule, parse_rule, read_rules, shipped_rule_sets

__all__ = [
    "Change",
    "Converter",
    "Report",
    "Rule",
    "format_rule",
    "parse_rule",
    "read_rules",
    "shipped_rule_sets",
]
