"""Compressed input is called damaged only when it is."""

import lzma
import zlib

import pytest

TEXT = "the\tDET\nferry\tNOUN\n\n"


def zstd(window_bits, dictionary=b""):
    """One frame with one block that is stored as it is."""
    header = b"\x28\xb5\x2f\xfd" + bytes([len(dictionary), (window_bits - 10) << 3]) + dictionary
    return header + (len(TEXT) << 3 | 1).to_bytes(3, "little") + TEXT.encode()


def xz(window_bits, filter_id=lzma.FILTER_LZMA2):
    """A small stream whose block header is rewritten, since a compressor would fill the whole window."""
    packed = lzma.compress(TEXT.encode(), preset=0)
    assert packed[12:16] == b"\x02\x00\x21\x01"
    header = bytes([2, 0, filter_id, 1, 2 * (window_bits - 12), 0, 0, 0])
    return packed[:12] + header + zlib.crc32(header).to_bytes(4, "little") + packed[24:]


@pytest.mark.parametrize("pack", [zstd, xz])
def test_a_large_window_is_read_up_to_a_named_limit(cotag, pack):
    for bits in (28, 31):
        assert cotag("convert", stdin=pack(bits)).stdout == TEXT
    assert "more than 2 GB, which is the limit" in cotag("convert", stdin=pack(32), status=1).stderr


@pytest.mark.parametrize("packed", [zstd(20, dictionary=b"\x07"), xz(20, filter_id=0x7F)], ids=["zstd", "xz"])
def test_a_stream_that_needs_more_than_cotag_has_says_so(cotag, packed):
    assert "needs a dictionary or a filter" in cotag("convert", stdin=packed, status=1).stderr
