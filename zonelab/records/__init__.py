"""A whole lab's records, and the reports that are made from them."""

from zonectl.records.keeper import RecordsOption
from zonelab.records.keeping import LabRecords, keep_records

__all__ = ["LabRecords", "RecordsOption", "keep_records"]
