"""Makes the one file of the page. Usage: bundle.py BUILD_FOLDER EXAMPLE..."""
import base64
import html
import json
import re
import sys
from pathlib import Path

HERE = Path(__file__).parent
LICENCES = {
    "Jansson": "jansson/LICENSE",
    "LibYAML": "yaml/License",
    "libzip": "zip/LICENSE",
    "zlib": "zlib/LICENSE",
}


def main(build: Path, examples: list[Path]) -> None:
    bundle = {
        "wasm": base64.b64encode((build / "vpanel.wasm").read_bytes()).decode(),
        "worker": (build / "vpanel.js").read_text() + (HERE / "worker.js").read_text(),
        "examples": {path.name: path.read_text() for path in examples},
    }
    licences = {"vpanel": HERE.parents[1] / "LICENSE"}
    licences.update({name: build / "libraries" / path for name, path in LICENCES.items()})
    parts = {
        "STYLE": (HERE / "page.css").read_text(),
        "SCRIPT": (HERE / "show.js").read_text() + (HERE / "page.js").read_text(),
        "BUNDLE": json.dumps(bundle).replace("<", "\\u003c"),
        "LICENCES": html.escape(
            "\n".join(f"{name}\n\n{path.read_text()}" for name, path in licences.items())
        ),
    }
    page = re.sub("@([A-Z]+)@", lambda mark: parts[mark[1]], (HERE / "page.html").read_text())
    (build / "index.html.new").write_text(page, encoding="utf-8")
    (build / "index.html.new").replace(build / "index.html")


main(Path(sys.argv[1]), [Path(name) for name in sys.argv[2:]])
