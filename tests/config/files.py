from rolltail import bundled
from rolltail.config.loading import load_config

STARTER = (bundled.ROOT / "config" / "config.yaml").read_text()


def write(folder, content, name="config.yaml"):
    folder.mkdir(parents=True, exist_ok=True)
    (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return folder / name


def load(folder, content):
    return load_config([write(folder, content)])
