"""How much doubt a tenant lets pass without a person."""

from pydantic import BaseModel, ConfigDict, Field

from counterfoil.domain.access.user import Role
from counterfoil.services.approval import policy
from counterfoil.web.envelope import Reply
from counterfoil.web.policy import READS_DOCUMENTS, Policy
from counterfoil.web.routing import Caller, TheStore, router

routes = router("Review", "/api/v1")


class ReviewPolicy(BaseModel):
    model_config = ConfigDict(extra="forbid")

    accepted_error_rate: float | None = Field(
        ge=0,
        le=0.25,
        strict=True,
        description="A document is held if its `error_chance` is higher: 0.05 is 5%. "
        "With null, each key field must have a confidence of 0.9.",
    )


@routes.get("/review-policy")
@READS_DOCUMENTS
def get_review_policy(actor: Caller) -> Reply[ReviewPolicy]:
    return Reply(data=ReviewPolicy(accepted_error_rate=actor.tenant.accepted_error_rate))


@routes.put("/review-policy")
@Policy(role=Role.ADMIN, key="documents:write")
def set_review_policy(store: TheStore, actor: Caller, body: ReviewPolicy) -> Reply[ReviewPolicy]:
    """Each document is judged by it when it is next read or edited."""
    policy.accept_error_rate(store, actor, body.accepted_error_rate)
    return Reply(data=body)
