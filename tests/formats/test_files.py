import pytest

from hvrpcr import InputError
from hvrpcr.formats.files import confined_to, is_file, read_bytes


def test_confined_reading_stays_in_its_folder(tmp_path):
    folder = tmp_path / "brought"
    folder.mkdir()
    for path in (folder / "inside", tmp_path / "outside"):
        path.write_text("text")
    (folder / "link").symlink_to(tmp_path / "outside")
    with confined_to(folder):
        assert (is_file(folder / "inside"), read_bytes(folder / "inside")) == (True, b"text")
        for path in (tmp_path / "outside", folder / ".." / "outside", folder / "link", tmp_path / "absent"):
            assert not is_file(path)
            with pytest.raises(InputError, match="only the files that were brought"):
                read_bytes(path)
    assert read_bytes(tmp_path / "outside") == b"text"
