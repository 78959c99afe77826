import json
import os
import signal
import subprocess

import pytest

from pykit.cli import COMMANDS
from pykit.corpus import read_corpus
from tests.support import COMMAND, refusal, run

PIPES = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)


def test_default_output():
    assert run("segment", stdin="犬だ\r\n\r\n").stdout == (
        "犬\t名詞,一般,*,*,*,*,犬,イヌ,イヌ\nだ\t助動詞,*,*,*,特殊・ダ,基本形,だ,ダ,ダ\nEOS\nEOS\n"
    )


def test_json_has_offsets_and_keeps_any_character():
    text = '𩸽 "\\\0\u2028食べた'
    (line,) = run("segment", "-O", "json", stdin=text).stdout.splitlines()
    sentence = json.loads(line)
    assert sentence["text"] == text
    assert all(text[it["start"] : it["end"]] == it["surface"] for it in sentence["tokens"])
    verb = sentence["tokens"][-2]
    assert (verb["pos"], verb["lemma"], verb["reading"]) == (["動詞", "自立"], "食べる", "タベ")
    ranked = run("segment", "-Ojson", "-N2", stdin="外国人参政権").stdout.splitlines()
    assert [json.loads(it)["cost"] for it in ranked] == [10964, 12402]


def test_conllu_reads_back(tmp_path):
    run("segment", "-Oconllu", "-o", tmp_path / "out.conllu", stdin="犬 が走る\n\n猫\n")
    assert (
        "2\tが\tが\tADP\t助詞-格助詞-一般\t_\t_\t_\t_\tReading=ガ|SpaceAfter=No\n"
        in (tmp_path / "out.conllu").read_text()
    )
    assert [(it.id, it.text) for it in read_corpus(tmp_path / "out.conllu")] == [
        ("1", "犬 が走る"),
        ("3", "猫"),
    ]


@pytest.mark.parametrize("threads", ["-j1", "-j5"])
def test_files_keep_their_order(tmp_path, threads):
    first, second = tmp_path / "一 つ目.txt", tmp_path / "b.txt"
    first.write_text("\n".join(map(str, range(60_000))))
    second.write_bytes("犬\n".encode("utf-16"))
    done = run(
        "segment",
        first,
        threads,
        "-Owakati",
        "-",
        second,
        stdin="猫\n",
        env={**os.environ, "LC_ALL": "C"},
    )
    assert done.stdout.split() == [*map(str, range(60_000)), "猫", "犬"]


@pytest.mark.parametrize("threads", ["-j1", "-j4"])
def test_a_co_process_is_answered_at_once_and_can_interrupt(threads):
    with subprocess.Popen([*COMMAND, "segment", "-Owakati", threads], **PIPES) as process:
        for word in "犬猫鳥魚馬牛":
            process.stdin.write(f"{word}\n".encode())
            process.stdin.flush()
            assert process.stdout.readline().decode() == f"{word} \n"
        process.send_signal(signal.SIGINT)
        assert (process.wait(60), process.stderr.read()) == (130, b"")


@pytest.mark.parametrize("threads", ["-j1", "-j4"])
def test_a_closed_pipe_ends_it_quietly(tmp_path, threads):
    (tmp_path / "long.txt").write_text("犬が走る\n" * 200_000)
    with subprocess.Popen(
        [*COMMAND, "segment", threads, tmp_path / "long.txt"], **PIPES
    ) as process:
        process.stdout.readline()
        process.stdout.close()
        assert (process.wait(60), process.stderr.read()) == (0, b"")


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
def test_a_full_disk_is_reported():
    with open("/dev/full", "wb") as full:
        done = subprocess.run(
            [*COMMAND, "segment"], input="犬\n".encode(), stdout=full, stderr=subprocess.PIPE
        )
    assert (done.returncode, done.stderr) == (
        1,
        b"pykit: cannot write the output: No space left on device\n",
    )


@pytest.mark.parametrize("threads", ["-j1", "-j4"])
def test_what_comes_before_bad_bytes_is_printed(threads):
    stdin = "犬\n".encode() * 50_000 + b"\xff\n"
    done = run("segment", "-Owakati", threads, stdin=stdin, status=1)
    assert done.stdout == "犬 \n" * 50_000
    assert "line 50001" in done.stderr
    assert run("segment", "-Owakati", "--errors", "replace", stdin=stdin).stdout.endswith(
        "\ufffd \n"
    )


def test_partial_input_may_cross_blocks():
    done = run("segment", "-p", "-Owakati", stdin="外国\n人\t名詞\n参政権\nEOS\n" * 9000 + "犬")
    assert done.stdout == "外国 人 参政 権 \n" * 9000 + "犬 \n"


def test_user_words_and_an_rc_file(tmp_path):
    (tmp_path / "a.csv").write_text("推し活\n")
    (tmp_path / "b.csv").write_text('"1,2-ジオール",,,,名詞,一般\n')
    (tmp_path / "rc").write_text(
        f"userdic = {tmp_path}/a.csv, {tmp_path}/b.csv\noutput-format-type = wakati\n"
    )
    assert (
        run("segment", "-r", tmp_path / "rc", stdin="推し活と1,2-ジオール").stdout
        == "推し活 と 1,2-ジオール \n"
    )
    (tmp_path / "a.csv").write_text("推し活\n犬,5000,1,1,名詞\n")
    assert "a.csv, line 2" in refusal("segment", "-u", tmp_path / "a.csv")


def test_bunsetsu_marks():
    text = "小さな犬が公園を走っている"
    assert (
        run("segment", "--bunsetsu", "-Owakati", stdin=text).stdout
        == "小さな // 犬 が // 公園 を // 走っ て いる \n"
    )
    assert run("segment", "--bunsetsu", stdin=text).stdout.count("\n//\n") == 3


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["-d", "nowhere"], 1, "one of ipadic"),
        (["-O", "nothing"], 1, "chasen"),
        (["-F", "%z"], 1, "%z"),
        (["-N", "513"], 1, "1 to 512"),
        (["-N", "0"], 2, "whole number"),
        (["missing.txt"], 1, "missing.txt"),
        (["--db", "missing.db"], 1, "no such database"),
    ],
)
def test_mistakes_get_one_line(arguments, status, message):
    assert message in refusal("segment", *arguments, status=status)


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_has_help(command):
    assert run(command, "--help").stdout.startswith(f"usage: pykit {command}")
