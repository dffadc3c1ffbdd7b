"""Text from bytes, however an editor or a spreadsheet saved it."""

import codecs
import re
import warnings
from contextlib import suppress

from hybridbench.solvers.core.errors import InputError, InputWarning

# UTF-32 comes first, since its little-endian mark begins with that of UTF-16.
WIDE_ENCODINGS = {
    "UTF-32LE": rb"\xff\xfe\x00\x00",
    "UTF-32BE": rb"\x00\x00\xfe\xff",
    "UTF-16LE": rb"\xff\xfe|([\t-~]\x00){2}",
    "UTF-16BE": rb"\xfe\xff|(\x00[\t-~]){2}",
}
XML_DECLARATION = re.compile(
    rb"""<\?xml[^>]{0,99}encoding=["']((?i:iso|win|cp|koi|gb|euc|shift|big)[\w-]*)"""
)


def decode_text(data: bytes, name: str) -> str:
    """Reads UTF-8, UTF-16 or UTF-32, and with a warning Windows-1252. Lines end in "\\n"."""
    text = _decode(data, name)
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    # Joined files have byte-order marks inside, and DOS ended a file with Ctrl-Z.
    return text.replace("\ufeff", "").removesuffix("\x1a")


def _decode(data: bytes, name: str) -> str:
    for encoding, signature in WIDE_ENCODINGS.items():
        if re.match(signature, data):
            try:
                return data.decode(encoding)
            except UnicodeDecodeError as error:
                cause = f"the {encoding} text is cut or damaged"
                raise InputError(f"{name}: byte {error.start:,}: {cause}") from error
    if b"\0" in data:
        line = data.count(b"\n", 0, data.index(b"\0")) + 1
        raise InputError(f"{name}: line {line}: there is a NUL byte, so this is not a text file")
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
    if declaration := XML_DECLARATION.match(data):
        with suppress(LookupError, UnicodeError):
            return data.decode(declaration[1].decode())
    warnings.warn(
        f"{name}: line {line}: the text is not UTF-8 and is read as Windows-1252; "
        "if names look wrong, save the file as UTF-8",
        InputWarning,
        stacklevel=3,
    )
    # Only the stray bytes are replaced, so that a file edited in both encodings is read right.
    text = data.decode("utf-8", errors="surrogateescape")
    for byte in range(128, 256):
        if byte in data:
            letter = codecs.decode(bytes([byte]), "cp1252", "ignore") or chr(byte)
            text = text.replace(chr(0xDC00 + byte), letter)
    return text
