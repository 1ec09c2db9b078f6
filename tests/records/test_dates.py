"""Spellings from ESTCube-2's test plan (Teras 2020, appendix B), and of spreadsheets."""

import pytest

from closeout.records.dates import AmbiguousDateError, DateError, day_first_in, iso_date


@pytest.mark.parametrize(
    ("typed", "iso"),
    [
        ("Aug 05, 2020", "2020-08-05"),
        ("July 18, .2020", "2020-07-18"),
        ("SEPT, 2020", "2020-09"),
        ("SEPT, 2020 ?", "2020-09"),
        ("Aug 7-8, 2020", "2020-08-08"),
        ("Jul 30 - Aug 2, 2020", "2020-08-02"),
        ("Jul. 20, 2019", "2019-07-20"),
        ("Wednesday, 5th of August 2020", "2020-08-05"),
        ("5-Aug-20", "2020-08-05"),
        ("Aug 2020 10:30", "2020-08"),
        ("2020-08-05T10:30:00Z", "2020-08-05"),
        ("20200805", "2020-08-05"),
        ("08/2020", "2020-08"),
        ("30.07.2020", "2020-07-30"),
        ("7/30/20 2:15 PM", "2020-07-30"),
    ],
)
def test_a_date_reads_as_its_day_and_a_month_stays_a_month(typed, iso):
    assert iso_date(typed) == iso


@pytest.mark.parametrize("typed", ["", "Aug 20", "31.02.2020", "Q3 2020", "2020", "ma 2020"])
def test_what_names_no_day_or_month_is_refused(typed):
    with pytest.raises(DateError, match="not a date"):
        iso_date(typed)


def test_an_ambiguous_date_needs_its_order():
    with pytest.raises(AmbiguousDateError, match=r"2020-08-05.*2020-05-08"):
        iso_date("05.08.2020")
    assert iso_date("05.08.2020", day_first=True) == "2020-08-05"
    assert iso_date("05.08.2020", day_first=False) == "2020-05-08"


def test_a_column_settles_the_order_only_if_it_agrees_with_itself():
    assert day_first_in(["05.08.2020", "30.07.2020", "May 2020"]) is True
    assert day_first_in(["05/08/2020", "07/30/2020"]) is False
    assert day_first_in(["05.08.2020"]) is None
    assert day_first_in(["30.07.2020", "07.30.2020"]) is None
