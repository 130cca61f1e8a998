import codecs

import pytest

from trunking.errors import BadInput
from trunking.files import limits
from trunking.files.text import decode, read_bytes

TEXT = "id,name\n1,Pe\xf1a Fire \u2013 Dispatch\n"


@pytest.mark.parametrize(
    "data",
    [
        TEXT.encode(),
        TEXT.encode("utf-8-sig"),
        TEXT.encode("utf-16"),
        codecs.BOM_UTF16_BE + TEXT.encode("utf-16-be"),
        TEXT.encode("utf-16-le"),
        TEXT.encode("utf-16-be"),
        TEXT.encode("utf-32"),
        TEXT.replace("\n", "\r\n").encode() + b"\x1a",
        TEXT.replace("\n", "\r").encode(),
    ],
)
def test_every_unicode_form_and_line_ending_gives_the_same_text(data):
    assert decode(data, "f") == (TEXT, None)


def test_a_guessed_code_page_is_reported_with_its_line_and_a_sample():
    text, (line, guess) = decode(TEXT.encode("cp1252"), "f")
    assert (text, line) == (TEXT, 2)
    assert "cp1252" in guess and "Pe\xf1a" in guess


def test_a_run_of_accents_is_not_taken_for_western_text():
    text = "1,\u041f\u043e\u0436\u0430\u0440\u043d\u0430\u044f \u0441\u043b\u0443\u0436\u0431\u0430\n" * 3
    assert decode(text.encode("cp1251"), "f").text == text


def test_a_few_cyrillic_words_are_not_taken_for_korean():
    text = "1,\u0413\u0443\u0441\u0435 \u0411\u0443\u0440\u0430\u0437\u0438\n"
    assert decode(text.encode("cp1251"), "f").text == text


def test_utf8_lines_pasted_into_a_windows_file_keep_their_accents():
    assert decode("Pe\xf1a\n".encode() + "Jos\xe9\n".encode("cp1252"), "f").text == "Pe\xf1a\nJos\xe9\n"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_given_code_page_leaves_unicode_files_alone(encoding):
    assert decode(TEXT.encode(encoding), "f", "cp1250") == (TEXT, None)


def test_an_xml_declaration_names_the_code_page():
    text = '<?xml version="1.0" encoding="windows-1250"?><a b="\u0141\xf3d\u017a"/>'
    assert decode(text.encode("cp1250"), "f") == decode(text.encode(), "f") == (text, None)


def test_a_given_encoding_is_not_second_guessed():
    assert decode("\u0141\xf3d\u017a".encode("cp1250"), "f", "cp1250") == ("\u0141\xf3d\u017a", None)


@pytest.mark.parametrize(
    ("data", "encoding", "message"),
    [
        (b"first line\nsecond\0line\n", None, "f:2: a NUL byte"),
        (b"a", "klingon", "no encoding 'klingon'"),
        (codecs.BOM_UTF16_LE + b"a", None, "not valid utf-16"),
    ],
)
def test_what_is_not_text_is_refused(data, encoding, message):
    with pytest.raises(BadInput, match=message):
        decode(data, "f", encoding)


def test_a_file_past_the_size_limit_is_refused(tmp_path):
    with (tmp_path / "big").open("wb") as file:
        file.truncate(limits.FILE_BYTES + 1)
    with pytest.raises(BadInput, match="limit of 64 MiB"):
        read_bytes(tmp_path / "big")
