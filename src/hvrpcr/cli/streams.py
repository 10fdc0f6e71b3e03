"""Standard output and error that lose no text to the console's encoding, and never end a command."""

import errno
import io
import os
import sys
from contextlib import suppress
from typing import TextIO

_MARK = "\ufeff"
# Windows says EINVAL where others say EPIPE.
_READER_LEFT = (errno.EPIPE, errno.EINVAL, errno.ECONNRESET)


class _Output(io.TextIOWrapper):
    """Once the reader has left or the disk is full, the rest goes nowhere, and the command goes on.

    Text that starts with a byte-order mark, as CSV beyond ASCII does, is a file and not a message.
    """

    failure: OSError | None = None

    def write(self, text: str) -> int:
        try:
            if not text.startswith(_MARK):
                super().write(text)
            elif self.isatty():
                super().write(text[1:])
            else:
                self.flush()
                self.buffer.write(text.encode("utf-8", "backslashreplace"))
        except OSError as error:
            self._give_up(error)
        return len(text)

    def flush(self) -> None:
        try:
            super().flush()
        except OSError as error:
            self._give_up(error)

    def _give_up(self, error: OSError) -> None:
        self.failure = self.failure or error
        with suppress(OSError), open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), self.fileno())


def prepare_streams() -> None:
    """A terminal gets its own encoding, with escapes for what it lacks. A file or a pipe gets UTF-8."""
    terminal = sys.stdout is not None and sys.stdout.isatty()
    encoding = None if terminal or os.environ.get("PYTHONIOENCODING") else "utf-8"
    # Windows would turn CSV's \r\n into \r\r\n.
    sys.stdout = _guarded(sys.stdout, encoding, newline=None if terminal else "")
    sys.stderr = _guarded(sys.stderr, None, newline=None)


def _guarded(stream: TextIO | None, encoding: str | None, newline: str | None) -> TextIO:
    if stream is None:  # the shell closed it
        return open(os.devnull, "w", encoding="utf-8")
    if not isinstance(stream, io.TextIOWrapper):
        return stream
    stream.flush()
    return _Output(
        stream.buffer,
        encoding or stream.encoding,
        "backslashreplace",
        newline=newline,
        line_buffering=stream.line_buffering,
        write_through=stream.write_through,
    )


def finish_streams() -> bool:
    """Whether the output was delivered. A reader that left early, as `head` does, had all that it wanted."""
    sys.stdout.flush()
    failure = getattr(sys.stdout, "failure", None)
    delivered = failure is None or failure.errno in _READER_LEFT
    if failure and not delivered:
        print(f"Error: standard output cannot be written: {failure.strerror}", file=sys.stderr)
    sys.stderr.flush()
    return delivered
