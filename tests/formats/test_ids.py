"""Ids across files."""

import unicodedata

import pytest

from hvrpcr.formats.ids import IdMatcher


@pytest.mark.parametrize(
    ("text", "known", "despite"),
    [
        (unicodedata.normalize("NFD", "부산"), "부산", "Unicode composition"),
        ("ZÜRICH", unicodedata.normalize("NFD", "Zürich"), "letter case"),
        ("42", "0042", "zeros"),
        ("0042", "42", "zeros"),
        ("40.0", "40", "zeros"),
        ("0", "000", "zeros"),
    ],
)
def test_a_unique_likeness_matches_and_is_said(text, known, despite):
    ids = IdMatcher([known, "4", "other"])
    assert text in ids
    assert ids.notes("the plan") == []
    assert ids.match_all([text, "other", "7"]) == [known, "other", "7"]
    [note] = ids.notes("the plan")
    assert despite in note


def test_a_likeness_to_two_ids_is_no_match():
    ids = IdMatcher(["07", "007", "ab", "AB"])
    assert [ids.find(text) for text in ("7", "Ab", "07", "AB")] == [None, None, "07", "AB"]
    assert ids.notes("the plan") == []


@pytest.mark.parametrize("texts", [["7", "007"], ["7", "07"]])
def test_two_texts_do_not_become_one_id(texts):
    assert IdMatcher(["007"]).match_all(texts) == texts
