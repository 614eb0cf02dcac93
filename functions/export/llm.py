"""The language model's server."""

import json
from typing import Annotated, Literal

from fastapi import Response
from pydantic import BaseModel, JsonValue, StringConstraints

from counterfoil.domain.access.user import Role
from counterfoil.domain.bookkeeping.jobs import Pull
from counterfoil.domain.errors import Code, CounterfoilError, OwnCode
from counterfoil.services.bookkeeping import llm
from counterfoil.web.downloads import answers_with
from counterfoil.web.policy import READS_DOCUMENTS, Policy
from counterfoil.web.routing import Caller, TheStore, router

routes = router("Summaries", "/llm")

OPERATOR = Policy(role=Role.ADMIN, operator=True)
PULL_FAILED = OwnCode("PULL_FAILED", 502)

ModelName = Annotated[
    str, StringConstraints(strip_whitespace=True, max_length=200, pattern=r"^[A-Za-z0-9][A-Za-z0-9_.:/-]*$")
]


class Models(BaseModel):
    models: list[str]


class LlmHealth(BaseModel):
    status: Literal["ok", "unavailable"]
    models: list[str] | None = None


class PullRequest(BaseModel):
    model: ModelName


class PullView(BaseModel):
    status: Literal["pulling", "pulled", "failed"]
    model: str
    error: str | None = None
    progress: list[dict[str, JsonValue]] | None = None

    @classmethod
    def of(cls, pull: Pull) -> "PullView":
        if pull.status == "completed":
            return cls(status="pulled", model=pull.model)
        return cls(
            status="failed" if pull.error else "pulling",
            model=pull.model,
            error=pull.error or None,
            progress=pull.progress,
        )


@routes.get("/models")
@READS_DOCUMENTS
def list_models(store: TheStore) -> Models:
    return Models(models=llm.models(store))


@routes.get("/health", response_model_exclude_none=True, responses={503: {"model": LlmHealth}})
@READS_DOCUMENTS
def check_llm(store: TheStore, response: Response) -> LlmHealth:
    try:
        return LlmHealth(status="ok", models=llm.models(store))
    except CounterfoilError as error:
        if error.code is not Code.LLM_UNAVAILABLE:
            raise
    response.status_code = 503
    return LlmHealth(status="unavailable")


@routes.post("/models/pull", response_model_exclude_none=True, responses={202: {"model": PullView}})
@OPERATOR
def pull_model(store: TheStore, actor: Caller, response: Response, body: PullRequest) -> PullView:
    """A pull that outlasts the request answers 202, and goes on. Follow it with GET, or post again."""
    pull = llm.pull(store, actor, body.model)
    if pull.error:
        raise CounterfoilError(PULL_FAILED, pull.error)
    response.status_code = 200 if pull.is_over else 202
    return PullView.of(pull)


@routes.get("/models/pull", response_model_exclude_none=True)
@OPERATOR
def follow_pull(store: TheStore, model: ModelName) -> PullView:
    return PullView.of(llm.last_pull(store, model))


@routes.post("/models/pull/stream", **answers_with("application/x-ndjson"))
@OPERATOR
def pull_model_with_progress(store: TheStore, actor: Caller, body: PullRequest) -> Response:
    """The last line has the status `success`, or an `error`, or the status `pulling`: then post again."""
    pull = llm.pull(store, actor, body.model)
    last = (
        [{"error": pull.error}]
        if pull.error
        else []
        if pull.is_over
        else [{"status": "pulling", "model": pull.model}]
    )
    return Response(
        "".join(f"{json.dumps(line)}\n" for line in (*pull.progress, *last)),
        media_type="application/x-ndjson",
    )
