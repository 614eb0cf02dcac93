"""A page reader that behaves as a native library does on a bad page. The page's first word says how."""

import ctypes
import os
import time

from counterfoil.reading.page_reader import PageReader


class UnreliableReader(PageReader):
    def read(self, *arguments):
        raw_page = super().read(*arguments)
        match raw_page.runs[0][0].text:
            case "crash":
                ctypes.string_at(0)
            case "hang":
                time.sleep(600)
            case "swell":
                bytearray(8 << 30)
            case "raise":
                raise IndexError
            case "chatter":
                os.write(1, b"warning: bad glyph\n")
        return raw_page

    def look_again(self, *arguments):
        ctypes.string_at(0)
