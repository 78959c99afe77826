from pykit.training.opencc import variant_groups


def test_merges_all_the_forms_that_the_tables_relate(tmp_path):
    tables = {
        "TSCharacters.txt": "# A comment\n\n乾\t干 乾\n幹\t干\n裏\t里\n",
        "TWVariants.txt": "裏\t裡\n",
        "HKVariants.txt": "",
        "CJK_Compatibility_Ideographs.txt": "",
    }
    for name, content in tables.items():
        (tmp_path / name).write_text(content, encoding="utf-8")
    assert {"干乾幹", "里裏裡"} <= set(variant_groups(str(tmp_path)))
