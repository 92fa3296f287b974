"""The manual, against the program and against itself."""

import os
import re
import runpy
import sys
from pathlib import Path

from stochres import load
from support import BIN, REPOSITORY

DOCS = REPOSITORY / "docs"


def prose(page):
    return re.sub(r"```.*?```|`[^`\n]*\]\([^`\n]*`", "", page.read_text(), flags=re.DOTALL)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_the_page_of_keys_is_that_of_the_option_tables(stochres):
    page = runpy.run_path(REPOSITORY / "tools" / "reference.py")["page"](stochres("list").stdout)
    assert "| `tau` | time scale of u | `0.1` | above 0 |" in page
    assert (DOCS / "keys.md").read_text() == page, "renew it with: stochres list | tools/reference.py"


def test_the_page_on_decks_names_every_key_of_the_top_level(stochres):
    refusal = stochres("check", stochres.deck("qqqqqqqq: 1"), status=2).stderr
    keys = re.search(r"unknown key; choose from (.*)", refusal)[1].split(", ")
    table = (DOCS / "deck.md").read_text().partition("## The top level")[2].partition("\n## ")[0]
    assert [key for key in keys if f"`{key}`" not in table] == []


def test_every_link_leads_somewhere():
    broken = []
    for page in [*REPOSITORY.glob("*.md"), *DOCS.glob("*.md")]:
        for file, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose(page)):
            target = page.parent / file if file else page
            if not target.exists() or (anchor and anchor not in anchors(target)):
                broken.append(f"{page.name}: {file}#{anchor}")
    assert broken == []


def test_the_page_on_architecture_names_only_what_exists():
    page = prose(DOCS / "architecture.md")
    sources = {str(path): path.read_text() for path in (REPOSITORY / "src").rglob("*.[ch]pp")}
    files, types = re.findall(r"`([\w/]+\.[ch]pp)`", page), re.findall(r"`([A-Z][a-z]\w+)`", page)
    declared = set(re.findall(r"(?:class|struct|using) (\w+)", " ".join(sources.values())))
    assert len(files) > 10
    assert [name for name in files if not any(path.endswith(f"/{name}") for path in sources)] == []
    assert len(types) > 10
    assert set(types) - declared == set()


def test_the_tutorial_runs_as_it_stands(stochres):
    blocks = re.findall(r"```(\w+)\n(.*?)```", (DOCS / "tutorial.md").read_text(), re.DOTALL)
    env = {"PATH": os.pathsep.join([str(BIN), str(Path(sys.executable).parent), os.environ["PATH"]])}
    for language, text in blocks:
        if language == "yaml":
            stochres.deck(text, "array.yaml")
        for line in text.splitlines() if language == "sh" else []:
            stochres("-c", line, program="/bin/sh", env=env, status=(0, 75) if "--walltime" in line else 0)
        if language == "python":
            stochres("-c", text, program=sys.executable)
    uncoupled, _, coupled = load(stochres.folder / "array.h5")["C"].idxmax("D").values
    assert uncoupled < 0.005 < 0.01 <= coupled < 0.05
    assert {path.name for path in stochres.folder.glob("*.png")} == {"array.png", "raster.png"}
