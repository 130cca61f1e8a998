"""The results of a run as JUnit XML: a suite for each scenario, and a case for each expectation."""

import re
from dataclasses import dataclass, field
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from trunking.errors import ZoneError
from zonelab.scenario.expectations import Verdict

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


@dataclass
class Result:
    name: str
    seconds: float = 0.0
    verdicts: list[Verdict] = field(default_factory=list)
    error: ZoneError | None = None  # why it could not be read or played

    @property
    def exit_status(self) -> int:
        return self.error.exit_status if self.error else int(not all(each.passed for each in self.verdicts))


def junit_xml(results: list[Result]) -> bytes:
    root = Element("testsuites", name="zonelab")
    for result in results:
        suite = SubElement(root, "testsuite", name=result.name, time=f"{result.seconds:.3f}")
        for verdict in result.verdicts:
            file, _, line = verdict.where.rpartition(":")
            case = SubElement(
                suite, "testcase", classname=result.name, name=verdict.text, file=file, line=line
            )
            if not verdict.passed:
                SubElement(case, "failure", message=verdict.outcome).text = str(verdict)
        if not result.verdicts:
            case = SubElement(suite, "testcase", classname=result.name, name="plays to its end")
            if result.error:
                SubElement(case, "error", message=str(result.error).split("\n")[0]).text = str(result.error)
    for element in (root, *root):
        for total, tag in (("tests", "testcase"), ("failures", "failure"), ("errors", "error")):
            element.set(total, str(len(element.findall(f".//{tag}"))))
    indent(root)
    text = _NOT_XML.sub("?", tostring(root, encoding="unicode"))
    return f'<?xml version="1.0" encoding="utf-8"?>\n{text}\n'.encode()
