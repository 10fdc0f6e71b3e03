def test_it_writes_the_notebooks_and_what_they_need(cli, tmp_path):
    outcome = cli("lessons", "course/routing")
    folder = tmp_path / "course" / "routing"
    assert outcome.status == 0
    assert "Wrote 9 notebooks" in outcome.out
    assert len(list(folder.glob("*.ipynb"))) == len(list(folder.glob("solutions/*.md"))) == 9
    assert (folder / "exercises" / "marking.py").is_file()


def test_it_restores_what_is_missing_and_overwrites_nothing(cli, tmp_path):
    cli("lessons", ".")
    first, second, *_ = sorted(tmp_path.glob("*.ipynb"))
    fresh = second.read_bytes()
    second.unlink()
    for edited in (first, tmp_path / "drawing.py"):
        edited.write_text("my work")
    outcome = cli("lessons", ".")
    assert "Wrote 1 notebook and" in outcome.out
    assert "Kept" in outcome.out
    assert first.read_text() == (tmp_path / "drawing.py").read_text() == "my work"
    assert second.read_bytes() == fresh


def test_a_file_is_no_folder(cli, tmp_path):
    (tmp_path / "notes").write_text("my work")
    outcome = cli("lessons", "notes")
    assert (outcome.status, (tmp_path / "notes").read_text()) == (2, "my work")
    assert "the folder cannot be made" in outcome.err
