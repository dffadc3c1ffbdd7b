"""The hash that names records and machines."""

import hashlib
import json


def content_hash(content: object) -> str:
    """A hash of JSON data that does not depend on the order of its keys."""
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()[:20]
