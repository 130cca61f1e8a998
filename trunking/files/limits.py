"""How much of a user's file we take. Each limit is far above real use."""

MIB = 1 << 20

FILE_BYTES = 64 * MIB
NESTING = 64
# Values that YAML aliases may add to those written out.
ALIASED_VALUES = 1_000_000
ROWS = 1 << 20  # as many as a spreadsheet holds
LINE_CHARACTERS = 100_000
WORKBOOK_BYTES = 128 * MIB  # unzipped
WORKBOOK_CELLS = 10_000_000
