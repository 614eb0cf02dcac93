import pytest
from PIL import Image, ImageFilter

from counterfoil.reading.raw_page import enclose
from counterfoil.reading.reader import Reader
from tests.reading.files import LINES, paste, pdf, picture, saved, scanned, typed, ubl

OTHER_LINES = ["Harbour Lane Bakery", "Receipt number 5593", "Rye loaf and rolls", "Total 12.80"]


def askew(degrees, lines=LINES):
    image = picture(lambda canvas: typed(canvas, lines))
    return image.rotate(degrees, Image.Resampling.BICUBIC, expand=True, fillcolor="white")


def line_boxes(page):
    return [enclose(word.box for word in page.words if word.line == line) for line in range(len(LINES))]


def texts(looks):
    return [{text for text, _ in readings} for readings in looks]


@pytest.mark.parametrize(
    "data",
    [
        *(pytest.param(saved(askew(degrees)), id=f"turned by {degrees}") for degrees in (0, 7, 90, 184)),
        pytest.param(pdf(scanned), id="scanned PDF"),
        pytest.param(pdf(typed), id="typed PDF"),
    ],
)
def test_lines_and_single_words_are_read_again(reader, read, data):
    (page,) = read(data)
    looks = reader.look_again(data, 0, [*line_boxes(page), page.words[5].box, page.words[-1].box])
    assert texts(looks) == [{text} for text in (*LINES, "70412", "54.00")]


@pytest.mark.parametrize("file_type", ["pdf", "tiff"])
def test_the_answer_is_the_same_whichever_pages_the_process_has_read(reader, read, file_type):
    first, second = askew(175), askew(-4, OTHER_LINES)
    if file_type == "pdf":
        data = pdf(lambda canvas: paste(canvas, first), lambda canvas: paste(canvas, second))
    else:
        data = saved(first, "TIFF", save_all=True, append_images=[second])
    boxes = [line_boxes(page) for page in read(data)]
    looks = {index: reader.look_again(data, index, boxes[index]) for index in (1, 0)}
    assert texts(looks[0] + looks[1]) == [{text} for text in LINES + OTHER_LINES]
    assert reader.look_again(data, 1, boxes[1]) == looks[1]
    with Reader(2) as resumed:
        assert {index: resumed.look_again(data, index, boxes[index]) for index in (0, 1)} == looks


def test_one_files_pages_are_not_taken_for_anothers(reader, read):
    data = saved(askew(90))
    (page,) = read(data)
    read(saved(askew(0, OTHER_LINES)))
    assert texts(reader.look_again(data, 0, line_boxes(page))) == [{text} for text in LINES]


def test_only_unsure_print_is_read_twice(reader, read):
    clear = picture()
    boxes = line_boxes(read(saved(clear))[0])[1:2]
    ((sure,),) = reader.look_again(saved(clear), 0, boxes)
    ((unsure, _),) = reader.look_again(saved(clear.filter(ImageFilter.GaussianBlur(3))), 0, boxes)
    assert unsure[1] < 0.9 <= sure[1]


def test_a_box_without_print_has_no_readings_and_spoils_no_other(reader, read):
    data = saved(picture())
    (page,) = read(data)
    empty = [(330, 190, 400, 220), (40, 40, 40, 40), (5000, 5000, 5100, 5030), (-90, -40, -10, -10)]
    looks = reader.look_again(data, 0, [*empty, page.words[-1].box])
    assert texts(looks) == [set()] * len(empty) + [{"54.00"}]


@pytest.mark.parametrize(
    ("data", "index"),
    [
        pytest.param(pdf(typed), 1, id="past the last page"),
        pytest.param(pdf(typed), -1, id="before the first page"),
        pytest.param(saved(Image.new("RGB", (300, 200), "white")), 0, id="blank"),
        pytest.param(ubl(), 0, id="XML"),
        pytest.param(pdf(typed)[:200], 0, id="damaged"),
        pytest.param(b"plain words", 0, id="no document"),
    ],
)
def test_where_there_is_nothing_to_look_at_each_box_has_no_readings(reader, data, index):
    assert reader.look_again(data, index, [(70, 80, 600, 140)] * 2) == [[], []]
