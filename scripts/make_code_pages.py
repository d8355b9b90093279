"""Prints code_pages.txt, by asking glibc's iconv what each byte and pair of bytes means."""
import ctypes
import sys
from typing import Optional

# The first name is the one that glibc is asked for. Shift-JIS means Windows's form, since iconv's
# own turns the backslash into a yen sign and lacks characters that Excel saves.
CODE_PAGES = [
    "CP932 windows-932 MS932 windows-31j Shift-JIS SJIS",
    "CP936 windows-936 MS936 GBK",
    "CP949 windows-949 MS949 UHC EUC-KR",
    "CP950 windows-950 Big5",
    "CP874 windows-874",
    *(f"CP{number} windows-{number}" for number in (1250, 1251, 1252, 1253, 1254, 1256, 1257)),
    "ISO-8859-1 latin1",
]

libc = ctypes.CDLL(None)
libc.iconv_open.restype = ctypes.c_void_p
libc.iconv.restype = ctypes.c_ssize_t


def decode(converter: ctypes.c_void_p, text: bytes) -> Optional[str]:
    output = ctypes.create_string_buffer(16)
    arguments = (ctypes.c_char_p(text), ctypes.c_size_t(len(text)),
                 ctypes.c_void_p(ctypes.addressof(output)), ctypes.c_size_t(len(output)))
    failed = libc.iconv(converter, *map(ctypes.byref, arguments)) < 0
    return None if failed else output.value.decode()


def lines_of(names: str) -> list[str]:
    converter = ctypes.c_void_p(libc.iconv_open(b"UTF-8", names.split()[0].encode()))
    singles = {byte: decode(converter, bytes([byte])) for byte in range(0x40, 0x100)}
    rows = {0: [singles[byte] if byte >= 0x80 else None for byte in singles]}
    for lead in range(0x80, 0x100):
        if singles[lead] is None:
            rows[lead] = [decode(converter, bytes([lead, byte])) for byte in range(0x40, 0x100)]
    if "EUC-KR" in names:
        rows[0xA2][0xE8 - 0x40] = "\u327e"  # its one character that CP949 lacks
    return [f"= {names}"] + [
        f"{lead:02X} " + "".join(character or "." for character in row).rstrip(".")
        for lead, row in rows.items() if any(row)]


sys.stdout.buffer.write(
    "".join(line + "\n" for names in CODE_PAGES for line in lines_of(names)).encode())
