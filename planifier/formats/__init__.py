"""Files in and out.

Reading goes bytes -> cells/ -> roles/ -> shops/; formats with a syntax of their own take fixed/
in place of cells/. Where there are several tables, joins/ makes one shop of them.
"""

from planifier.formats.files import belong_together, read, read_all
from planifier.formats.roles.proposal import Join, Line, Proposal, Refusal
from planifier.formats.shops.reading import Reading
from planifier.formats.shops.times import parse_times
from planifier.formats.spelling import parse_time
from planifier.formats.table_files import csv_bytes, workbook_bytes
from planifier.formats.writers import (
    instance_csv,
    instance_rows,
    instance_sheets,
    instance_taillard,
    instance_xlsx,
)

__all__ = [
    "Join",
    "Line",
    "Proposal",
    "Reading",
    "Refusal",
    "belong_together",
    "csv_bytes",
    "instance_csv",
    "instance_rows",
    "instance_sheets",
    "instance_taillard",
    "instance_xlsx",
    "parse_time",
    "parse_times",
    "read",
    "read_all",
    "workbook_bytes",
]
