"""The manual, against the program and against itself."""

import re
import runpy

from support import REPOSITORY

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
