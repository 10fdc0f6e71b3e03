"""Standard output and error that lose no text to the console's encoding."""

import io
import os
import sys

_MARK = "\ufeff"


class _Output(io.TextIOWrapper):
    """Text that starts with a byte-order mark, as CSV beyond ASCII does, is a file and not a message."""

    def write(self, text: str) -> int:
        if not text.startswith(_MARK):
            return super().write(text)
        if self.isatty():
            return super().write(text[1:]) + 1
        self.flush()
        self.buffer.write(text.encode("utf-8", "backslashreplace"))
        return len(text)


def prepare_streams() -> None:
    """A terminal gets its own encoding, with escapes for what it lacks. A file or a pipe gets UTF-8."""
    if isinstance(sys.stderr, io.TextIOWrapper):
        sys.stderr.reconfigure(errors="backslashreplace")
    if isinstance(stdout := sys.stdout, io.TextIOWrapper):
        stdout.flush()
        terminal = stdout.isatty()
        sys.stdout = _Output(
            stdout.buffer,
            stdout.encoding if terminal or os.environ.get("PYTHONIOENCODING") else "utf-8",
            "backslashreplace",
            newline=None if terminal else "",  # Windows would turn CSV's \r\n into \r\r\n
            line_buffering=stdout.line_buffering,
            write_through=stdout.write_through,
        )
