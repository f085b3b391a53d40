"""Runs the manual's examples, page by page, in a copy of the sample data.

A ``console`` block's lines must appear in the output, where ``...`` stands for anything. A block
whose first line is ``# name.ext`` is a file for the examples after it. A ``serve`` is
started, asked for its page and stopped.
"""

import doctest
import http.client
import json
import re
import shlex
import shutil
from contextlib import closing
from pathlib import Path
from urllib.parse import urlsplit

import pytest

from fuzzyflow_geo.cli.parser import build_parser, parse
from tests.samples import ROOT
from tests.serve.planner import serving

PAGES = [
    ROOT / "README.md",
    *sorted(ROOT.glob("docs/*.md")),
    *sorted(ROOT.glob("sample_data/*/README.md")),
]
BLOCK = re.compile(r"^```(\w+)\n(.*?)^```", re.DOTALL | re.MULTILINE)
ENDS = "--from Saltby --to Dunmoor"


def label(page):
    return str(page.relative_to(ROOT))


def examples(page):
    return [
        (language, text)
        for language, text in BLOCK.findall(page.read_text(encoding="utf-8"))
        if language in ("pycon", "python", "toml", "csv") or "fuzzyflow-geo " in text
    ]


def check_server(words):
    with serving(*words) as address:
        assert re.fullmatch(r"http://127\.0\.0\.1:\d+/\S+", address)
        parts = urlsplit(address)
        with closing(http.client.HTTPConnection(parts.netloc, timeout=60)) as connection:
            connection.request("GET", address.removeprefix(f"http://{parts.netloc}"))
            assert connection.getresponse().status == 200


def check_command(run, line, expected):
    words = shlex.split(line)
    if words[0] == "serve":
        check_server(words[1:])
        return
    if "--place" in words:
        assert parse(words).place  # The tests reach no public server.
        return
    done = run(*words)
    assert done.code == (3 if "\nerror: The plan does not fit" in (expected or "") else 0), done.err
    output = done.out + done.err
    assert doctest.OutputChecker().check_output(expected or "...", output, doctest.ELLIPSIS), output


@pytest.mark.parametrize("page", [page for page in PAGES if examples(page)], ids=label)
def test_examples(page, run):
    shutil.copytree(ROOT / "sample_data", "sample_data")
    names = {}
    for language, text in examples(page):
        if name := re.match(r"# (\S+\.\w+)\n", text):
            Path(name[1]).write_text(text[name.end() :], encoding="utf-8")
        elif language == "python":
            exec(text, names)
        elif language == "pycon":
            session = doctest.DocTestParser().get_doctest(text, names, label(page), None, 0)
            assert not doctest.DocTestRunner().run(session).failed
        elif language == "console":
            for line, expected in re.findall(
                r"^\$ fuzzyflow-geo (.*)\n((?:(?!\$ ).*\n)*)", text, re.MULTILINE
            ):
                check_command(run, line, expected)
        else:
            for line in re.findall(
                r"(?:^|bin/)fuzzyflow-geo (.*)", text.replace("\\\n", ""), re.MULTILINE
            ):
                check_command(run, line, None)


def test_links_lead_somewhere():
    links = [
        (page, *link)
        for page in PAGES
        for link in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8"))
    ]
    assert links
    for page, path, anchor in links:
        target = page.parent / path if path else page
        assert target.exists(), (page, path)
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [
                re.sub(r"[^\w -]", "", text.lower()).replace(" ", "-") for text in headings
            ], (page, anchor)


def test_the_reference_names_every_command_and_option():
    reference = (ROOT / "docs" / "command.md").read_text(encoding="utf-8")
    for name, command in build_parser()[1].items():
        assert f"`{name}" in reference
        for flag in set(re.findall(r"--[a-z][a-z-]+", command.format_help())) - {"--help"}:
            assert f"`{flag}`" in reference


def keys_of(value):
    if isinstance(value, dict):
        return set(value).union(*map(keys_of, value.values()))
    return set().union(*map(keys_of, value)) if isinstance(value, list) else set()


@pytest.mark.parametrize(
    "question",
    [
        f"mincost {ENDS} --demand 5 --close Oxlode --trace",
        f"closures {ENDS} --demand 5",
        f"upgrades {ENDS} --add 10 --target 60",
        "assign --demands demands.csv --close Oxlode",
        "matrix --between Saltby --between Carrow",
        "corridors",
        "import",
    ],
    ids=lambda question: question.split()[0],
)
def test_the_reference_names_every_json_key(question, run):
    shutil.copytree(ROOT / "sample_data" / "harbour", ".", dirs_exist_ok=True)
    source = "lines.geojson --stations stations.geojson --traffic timetable --json"
    keys = keys_of(json.loads(run(*shlex.split(f"{question} {source}")).out))
    pages = (ROOT / "docs" / f"{name}.md" for name in ("command", "corridors", "moves"))
    named = re.findall(r'[`"](\w+)[`"]', "".join(p.read_text(encoding="utf-8") for p in pages))
    # The sample's own column, and those described as "with `_min` and `_max`".
    others = {"cargo", *(f"{key}_{end}" for key in ("traffic", "use") for end in ("min", "max"))}
    assert keys - set(named) - others == set()


def test_the_readme_links_every_page():
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    assert [page for page in ROOT.glob("docs/*.md") if f"(docs/{page.name})" not in readme] == []


def test_ci_runs_the_readmes_test_command():
    (command,) = re.findall(
        r"^.*pytest.*$", (ROOT / "README.md").read_text(encoding="utf-8"), re.MULTILINE
    )
    assert command in (ROOT / ".ci" / "run").read_text().splitlines()
