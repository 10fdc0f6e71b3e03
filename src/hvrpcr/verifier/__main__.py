"""`python -m verifier FILE`: exit status 0 if the claim holds, 1 if it is rejected, 2 for no certificate."""

import sys

from .claim import verify
from .document import NotACertificate, load


def _show(text: str) -> None:
    if sys.stderr.isatty():
        print(f"\r{text:79.79}\r", end="", file=sys.stderr)


if __name__ == "__main__":
    try:
        if len(sys.argv) != 2:
            raise NotACertificate("name one file")
        verification = verify(load(sys.argv[1]), _show)
    except NotACertificate as error:
        print(f"Not a certificate: {error}", file=sys.stderr)
        sys.exit(2)
    _show("")
    print(verification)
    sys.exit(0 if verification.verified else 1)
