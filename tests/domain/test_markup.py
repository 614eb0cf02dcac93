from hypothesis import given, settings
from hypothesis import strategies as st

from counterfoil.domain.approval.markup import Markup
from counterfoil.domain.documents.page import Page, Word


def page(index, *lines):
    texts = [(line, text) for line, row in enumerate(lines) for text in row.split()]
    words = [Word(f"p{index}w{n}", text, (0, 0, 1, 1), 1.0, line) for n, (line, text) in enumerate(texts)]
    return Page(index=index, width=9, height=9, reader="test", words=words)


PAGES = [page(0, "a b c", "b d"), page(1), page(2, "e a")]
TEXTS = st.lists(st.sampled_from([*"abcdex", " ", "  ", "\n", "\n\n", "\t", "é"]), max_size=20).map("".join)


@settings(derandomize=True, max_examples=300, database=None)
@given(st.lists(TEXTS, min_size=1, max_size=3))
def test_whatever_is_typed_is_given_back_exactly(texts):
    markup = Markup()
    for text in texts:
        markup.retype(PAGES, text)
        assert markup.text(PAGES) == text


def test_a_small_edit_touches_only_its_word():
    markup = Markup()
    markup.retype(PAGES, "a b c\nb x\n\ne a")
    assert markup == Markup(words={"p0w4": "x"})
    markup.retype(PAGES, "a b c\nb d\n\ne a")
    assert markup == Markup()


def test_a_word_that_is_struck_out_leaves_its_line_break():
    assert Markup(words={"p0w3": "", "p0w0": ""}).text(PAGES) == "b c\nd\n\ne a"
