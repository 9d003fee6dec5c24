"""Every step from a stored record's format to today's. Files are changed only in memory.

A kind's format version is one more than the number of its steps here. A step must go on meaning
what it did when it was written, so it spells out its values and imports none.
"""

import re
from collections.abc import Callable
from typing import Any

Json = dict[str, Any]

_PAPERS_HULL = {
    "beam": 40,
    "depth": 40,
    "bilge_radius": 0,
    "offsets": None,
    "draft": 20,
    "kg": 10,
    "gyradius": 12.9,
}


def _hull_is_no_part_of_a_command(record: Json) -> Json:
    physics = record["fingerprint"]
    if physics["response.model"] != "command":
        return record
    kept = {key: value for key, value in physics.items() if not key.startswith("hull.")}
    return record | {"fingerprint": kept}


def _campaign_to_2(record: Json) -> Json:
    config = record["config"]
    # Such a command was given the paper's hull for want of its own.
    if config["response"]["model"] == "command" and config["hull"] == _PAPERS_HULL:
        record = record | {"hull": None}
    config = config | {"sampling": config["sampling"] | {"unit": "group"}}
    return _hull_is_no_part_of_a_command(record) | {"meanings": 1, "config": config}


def _result_to_2(record: Json) -> Json:
    printed = re.match(r"the command printed (\S+) \(", record["cause"])
    if printed and printed[1].lower() != "capsized" and float(printed[1]) > 360:
        cause = f"the command printed {printed[1]}, which is no roll in degrees"
        record = record | {"status": "failed", "largest_roll": 0.0, "cause": cause}
    return _hull_is_no_part_of_a_command(record)


def _course_is_the_episodes(record: Json) -> Json:
    physics = dict(record["fingerprint"])
    course = {key: physics.pop(f"course.{key}", None) for key in ("heading", "speed")}
    if record.get("episode") and None not in course.values():
        record = record | {"episode": record["episode"] | course}
    return record | {"fingerprint": physics}


def _receipt_to_2(record: Json) -> Json:
    return record | {"made_from": record["basis"]}


def _submitting_to_2(record: Json) -> Json:
    return record | {"started_in": record["from"]}


_STEPS: dict[str, list[Callable[[Json], Json]]] = {
    "campaign": [_campaign_to_2, _course_is_the_episodes],
    "proposal": [_hull_is_no_part_of_a_command, _course_is_the_episodes],
    "result": [_result_to_2, _course_is_the_episodes],
    "receipt": [_receipt_to_2],
    "submitting": [_submitting_to_2],
    "wave_receipt": [_receipt_to_2],
}


def latest_version(kind: str) -> int:
    return len(_STEPS.get(kind, [])) + 1


def migrate(kind: str, version: int, content: Json) -> Json:
    for step in _STEPS.get(kind, [])[version - 1 :]:
        content = step(content)
    return content
