"""The app names no flag of the command line."""

import pytest

from hvrpcr.app.wording import without_flags


@pytest.mark.parametrize(
    ("said", "shown"),
    [
        ("The highest L is 0.97 (--min-load 0.97).", "The highest L is 0.97."),
        ("It may give another; --column plan.order=Rank follows it.", "It may give another."),
        ("'$5' is money; --column demand=HEADING picks another column", "'$5' is money"),
        (
            "--demand takes the place of the column 'kg'.",
            "“One demand for all” takes the place of the column 'kg'.",
        ),
        ("a.csv: --depot 'Q' is not an id", "a.csv: the chosen depot 'Q' is not an id"),
        (
            "The column '--speed' of a--depot.csv is unused.",
            "The column '--speed' of a--depot.csv is unused.",
        ),
    ],
)
def test_a_flag_is_left_out_or_named_as_its_control(said, shown):
    assert without_flags([said]) == [shown]
