"""An object has arrived in S3: by presigned POST in the files bucket, or by a drop in the inbox."""

from urllib.parse import unquote_plus

from aws_lambda_powertools.metrics import MetricUnit
from aws_lambda_powertools.utilities.data_classes.s3_event import S3EventRecord

from counterfoil.domain.documents.file import Location
from counterfoil.monitoring import logger, measure
from counterfoil.services.access import callers
from counterfoil.services.documents import drops, presigned
from counterfoil.store.objects import INCOMING
from counterfoil.store.store import Store


def take_in(store: Store, arrival: S3EventRecord) -> None:
    bucket, written = arrival.s3.bucket.name, arrival.s3.get_object.raw_event
    key = unquote_plus(written["key"])
    if bucket == store.settings.inbox_bucket:
        version_id = written.get("versionId") or ""
        event_id = version_id or written.get("sequencer", "")
        if (
            drops.take(store, Location(bucket=bucket, key=key, version_id=version_id), event_id)
            == "no_tenant"
        ):
            folder = key.partition("/")[0] if "/" in key else ""
            logger.warning(
                "a drop is not under an active tenant's slug, and was left", extra={"folder": folder}
            )
            measure("DropsWithoutTenant", MetricUnit.Count, 1)
    elif bucket == store.settings.files_bucket and key.startswith(INCOMING):
        tenant_id, _, file_id = key.removeprefix(INCOMING).partition("/")
        if actor := callers.as_service(store, "ocr", tenant_id):
            presigned.admit(store, actor, file_id)
        else:
            store.objects.delete(Location(bucket=bucket, key=key))
