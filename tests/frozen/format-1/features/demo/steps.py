from closeout.steps import Quantity, Worksheet, then, when


@when('the log "{name}" is read')
def read(sheet: Worksheet, name: str) -> None:
    celsius = [float(line) for line in sheet.data_file(name).read_text(encoding="utf-8").split()]
    sheet.record_range("temperature", min(celsius), max(celsius), "degC", uncertainty=0.5)


@when("the offsets are flown {times:d} times")
def fly(sheet: Worksheet, times: int) -> None:
    sheet.record_runs("error", [*sheet.array("offsets", "deg")] * times, "deg")


@then("a sensor is spare")
def spare(sheet: Worksheet) -> None:
    count: Quantity = sheet.parameter("count")
    sheet.confirm(count.si > 3, "more than three sensors are fitted")
