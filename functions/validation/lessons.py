"""What has been learned from corrections."""

from pydantic import BaseModel, Field

from counterfoil.domain.clock import Deadline
from counterfoil.domain.suppliers.lessons import Lesson
from counterfoil.services.suppliers import lessons
from counterfoil.web.envelope import ListReply, Message, Paging, Reply, listed, said
from counterfoil.web.fields import Id
from counterfoil.web.policy import ADMIN
from counterfoil.web.routing import Caller, TheStore, router
from counterfoil.web.shapes import Stamped

routes = router("Learning", "/api/v1/lessons")

CLEARING_SECONDS = 20


class SellerView(Stamped):
    name: str
    tax_id: str
    lessons: dict[str, Lesson] = Field(description="By field path.")


class Cleared(BaseModel):
    deleted: int
    remaining: int = Field(description="Call again until this is 0.")


@routes.get("")
@ADMIN
def list_learned_sellers(store: TheStore, actor: Caller, window: Paging) -> ListReply[SellerView]:
    return listed(store.lessons.page(actor.scope, window), window, SellerView.of)


@routes.delete("")
@ADMIN
def forget_all_sellers(store: TheStore, actor: Caller) -> Reply[Cleared]:
    deleted, remaining = lessons.forget_all(store, actor, Deadline(CLEARING_SECONDS))
    return Reply(data=Cleared(deleted=deleted, remaining=remaining))


@routes.delete("/{seller_id}")
@ADMIN
def forget_seller(store: TheStore, actor: Caller, seller_id: Id) -> Reply[Message]:
    lessons.forget(store, actor, seller_id)
    return said("lessons deleted")
