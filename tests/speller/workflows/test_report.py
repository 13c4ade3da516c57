import re

from speller.workflows.report import make_report


def test_the_report_stands_alone_and_shows_names_as_text(simulated):
    report = make_report(simulated.calibration, simulated.examples, "<script>")
    assert "&lt;script&gt;" in report
    assert re.findall(r'(?:src|href)="(.{14})', report) == ["data:image/png"] * 5
    assert re.search(r"about <b>\d+ correct characters", report)
