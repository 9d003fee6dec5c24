"""A config's campaign name alone, for commands that must work whatever the rest of it says."""

from pathlib import Path

from rolltail.config.loading import load_config
from rolltail.config.root import Config
from rolltail.config.yaml_file import read_yaml


def campaign_name(path: Path) -> str:
    content = read_yaml(path).content or {}
    try:
        return Config(**{key: content[key] for key in content.keys() & {"campaign"}}).campaign
    except (AttributeError, ValueError):
        return load_config([path]).campaign  # which explains the fault
