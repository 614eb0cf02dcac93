"""Reading that outlasts an invocation, loses its message or meets a fault."""

import pytest

from counterfoil.functions.ocr import handler as ocr
from counterfoil.local.invocation import invoke
from counterfoil.services.documents import parsing
from tests.harness.papers import invoice_pdf
from tests.harness.people import data

NO_TIME = 1


@pytest.fixture
def pages_read(monkeypatch):
    """The index of each page that the reader gives."""
    indexes, reader = [], ocr.reader()
    real = reader.pages

    def watched(*args, **kwargs):
        for reading, image in real(*args, **kwargs):
            indexes.append(reading.page.index)
            yield reading, image

    monkeypatch.setattr(reader, "pages", watched)
    return indexes


def test_a_long_document_goes_on_in_new_invocations_without_redoing_pages(service, admin, pages_read):
    document, progress = admin.upload(invoice_pdf(pages=3)), []
    while service.consumers["ocr"].deliver_one(time_limit=NO_TIME):
        seen = admin.document(document["id"])
        progress.append((seen["parsing_status"], seen["pages_read"]))
    assert list(dict.fromkeys(progress))[-4:] == [
        ("processing", 1),
        ("processing", 2),
        ("processing", 3),
        ("completed", 3),
    ]
    assert pages_read == [0, 1, 2]
    assert admin.document(document["id"])["summary"]["total"] == 120


def test_the_sweep_finds_a_document_whose_message_was_lost(service, admin, later):
    document = admin.upload()
    service.take_messages()
    service.sweep()
    assert admin.document(document["id"])["parsing_status"] == "pending"
    later(minutes=11)
    service.sweep()
    assert admin.document(document["id"])["parsing_status"] == "completed"


def test_a_file_that_stops_every_reading_fails_and_can_be_retried(service, admin, later, monkeypatch):
    document = admin.upload()
    with monkeypatch.context() as patch:
        patch.setattr(service.store.pages, "save", lambda *_: 1 / 0)
        for _ in range(parsing.MAX_ATTEMPTS + 1):
            for event in service.take_messages():
                invoke("ocr", event)
            later(seconds=30)
            invoke("worker", {})
            while service.consumers["worker"].deliver_one():
                pass
    assert "5 times in a row" in admin.document(document["id"])["parsing_error"]
    assert data(admin.post(f"/api/v1/documents/{document['id']}/retry"))["parsing_status"] == "pending"
    assert admin.when_read(document["id"])["parsing_status"] == "completed"


def test_a_document_deleted_while_it_is_read_stays_deleted(service, admin, later, monkeypatch):
    document, save = admin.upload(), service.store.pages.save

    def delete_then_save(*args):
        data(admin.delete(f"/api/v1/documents/{document['id']}", params={"with_file": True}))
        while service.consumers["worker"].deliver_one():
            pass
        save(*args)

    monkeypatch.setattr(service.store.pages, "save", delete_then_save)
    service.work()
    assert admin.documents() == []
    later(minutes=21)
    service.sweep()
    assert service.object_keys() == []


def test_a_tag_added_during_the_reading_survives_it(service, admin, monkeypatch):
    tags, save = f"/api/v1/documents/{admin.upload()['id']}/tags", service.store.pages.save

    def tag_then_save(*args):
        data(admin.post(tags, json={"tags": {"desk": "north"}}), 201)
        save(*args)

    monkeypatch.setattr(service.store.pages, "save", tag_then_save)
    service.work()
    assert {"desk", "seller_name"} <= {tag["key"] for tag in data(admin.get(tags))}


@pytest.mark.parametrize(("memory", "threads"), [("1769", 1), ("3008", 2), ("10240", 4), ("", 4)])
def test_the_reader_takes_the_cores_that_lambda_gives_time_for(monkeypatch, memory, threads):
    monkeypatch.setenv("AWS_LAMBDA_FUNCTION_MEMORY_SIZE", memory)
    monkeypatch.setattr(ocr, "usable_cores", lambda: 4)
    monkeypatch.setattr(ocr, "Reader", dict)
    assert ocr.reader.__wrapped__() == {"threads": threads}
