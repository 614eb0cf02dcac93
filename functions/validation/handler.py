from counterfoil.web.function import HttpFunction

from . import documents, fields, lessons, policy, review, tags, versions

handler = HttpFunction(
    "validation",
    tags.routes,
    documents.routes,
    review.routes,
    versions.routes,
    lessons.routes,
    fields.routes,
    policy.routes,
)
