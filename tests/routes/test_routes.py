"""Every served route, against the contract's shape and with every kind of caller.

A route without a row fails, and so does a row without a route. Commits are counted but not made,
so every call meets the same world and a refused call is seen to change nothing.
"""

import json

import pytest

from counterfoil.blueprint import openapi
from counterfoil.blueprint.routes import gateway_routes
from counterfoil.functions.console.reference import DOCUMENT
from tests.routes.row import PEOPLE
from tests.routes.world import ROWS, furnished_world

every_row = pytest.mark.parametrize("row", ROWS, ids=lambda row: row.route)


@pytest.fixture(scope="module")
def world():
    with furnished_world() as world:
        yield world


def call(world, caller, row):
    world.commits.clear()
    reply = caller.request(row.method, row.url(world.ids), **row.arguments(world.ids))
    caller.cookies.clear()
    return reply


def test_the_served_document_is_current_and_each_of_its_routes_has_a_row(world):
    served = world.people["anyone"].get("/openapi.json")
    assert served.text == DOCUMENT.read_text() == openapi.as_text(), "run `make openapi`"
    routes = {
        f"{method.upper()} {path}"
        for path, methods in json.loads(served.text)["paths"].items()
        for method in methods
    }
    assert routes == {row.route for row in ROWS}


def test_only_public_routes_are_left_out_of_the_document():
    hidden = [route.served_by for route in gateway_routes() if not route.served_by.include_in_schema]
    assert {route.policy.caller for route in hidden} == {"ignored"}


@every_row
def test_the_reply_has_the_contracts_status_and_shape(world, row):
    reply = call(world, world.people["operator"], row)
    assert reply.status_code == row.status, reply.text
    assert not row.has or row.missing_from(reply.json()) == []


@every_row
def test_exactly_the_right_people_and_keys_get_in(world, row):
    least = PEOPLE.index(row.who)
    callers = {name: (world.people[name], rank >= least) for rank, name in enumerate(PEOPLE[:-1])}
    callers |= {scope: (key, scope == row.key or not least) for scope, key in world.keys.items()}
    for name, (caller, allowed) in callers.items():
        reply = call(world, caller, row)
        assert reply.status_code == (row.status if allowed else 401 if name == "anyone" else 403), (
            name,
            reply.text,
        )
        assert allowed or not world.commits, name


@pytest.mark.parametrize("row", [row for row in ROWS if row.who != "anyone"], ids=lambda row: row.route)
def test_another_tenant_finds_nothing(world, row):
    reply = call(world, world.stranger, row)
    if "{" in row.route:
        # What belongs to no tenant is not hidden from one, but refused.
        is_shared = row.who == "operator" and "{tenant_id}" not in row.route
        assert (reply.status_code, world.commits) == (403 if is_shared else 404, []), reply.text
    asked = row.url(world.ids) + str(row.arguments(world.ids))
    touched = reply.text + str([change.operations("table") for change in world.commits])
    assert [
        name
        for name, value in world.ids.items()
        if len(value) > 30 and value in touched and value not in asked
    ] == []
    assert world.people["operator"].tenant_id not in touched
