import random

import pytest
from support import FROZEN

from codes import decode_file, encode_file
from codes.running import mapping


@pytest.fixture
def paths(tmp_path):
    source, encoded, hit, restored = (tmp_path / name for name in ("in", "enc", "hit", "out"))
    source.write_bytes(random.Random(0).randbytes(100))
    return source, encoded, hit, restored


@pytest.mark.parametrize("size", [0, 1, 32, 100])
@pytest.mark.parametrize("options", ["", "--codec vt --k 13", "--codec reed-solomon --k 61", "--t1 1 --t2 3 --k 90"])
def test_round_trip(cli, paths, size, options):
    source, encoded, hit, restored = paths
    source.write_bytes(source.read_bytes()[:size])
    assert cli("encode", source, "-o", encoded, options).code == 0
    assert cli("corrupt", encoded, "-o", hit, "--seed 5").code == 0
    assert cli("decode", hit, "-o", restored, "--json").json["bytes"] == size
    assert restored.read_bytes() == source.read_bytes() and (hit.read_bytes() != encoded.read_bytes()) == (size > 0)


def test_corrupt_is_seeded(cli, paths):
    source, encoded, hit, _ = paths
    encode_file(source, encoded)
    outputs = [(cli("corrupt", encoded, "-o", hit, f"--seed {seed}"), hit.read_bytes())[1] for seed in (1, 1, 2)]
    assert outputs[0] == outputs[1] != outputs[2]


def test_all_cores_write_the_same_bytes(paths, monkeypatch):
    source, encoded, other, restored = paths
    encode_file(source, encoded, codec_name="vt", k=8)
    monkeypatch.setattr(mapping, "_SECONDS_ALONE", -1)
    monkeypatch.setenv("BURSTCHECK_THREADS", "2")
    encode_file(source, other, codec_name="vt", k=8)
    decode_file(other, restored)
    assert other.read_bytes() == encoded.read_bytes() and restored.read_bytes() == source.read_bytes()


@pytest.mark.parametrize(
    ("damage", "code", "message"),
    [
        (lambda rows: [*rows[:2], rows[2][::-1], rows[3], rows[4][9:]], 1, "lines 3, 5"),
        (lambda rows: [*rows[:2], "hello", *rows[3:]], 1, "line 3"),
        (lambda rows: rows[:-1], 1, "4 codewords, and the file has 3"),
        (lambda rows: [*rows, rows[1]], 1, "the file has 5"),
        (lambda rows: [rows[0], rows[2], rows[1], *rows[3:]], 1, "digest"),
        (lambda rows: rows[1:], 2, "does not start with"),
        (lambda rows: [], 2, "does not start with"),
        (lambda rows: [rows[0].replace("encoded 1", "encoded 9"), *rows[1:]], 2, "version 9"),
        (lambda rows: [rows[0][:-5], *rows[1:]], 2, "header"),
        (lambda rows: [rows[0].replace("certified", "os:system"), *rows[1:]], 2, "unknown codec"),
    ],
)
def test_a_failure_is_named_and_leaves_the_output_alone(cli, paths, damage, code, message):
    source, encoded, hit, restored = paths
    encode_file(source, encoded)
    hit.write_text("\n".join(damage(encoded.read_text().splitlines())))
    restored.write_text("precious")
    run = cli("decode", hit, "-o", restored)
    assert (run.code, run.err.count("\n")) == (code, 1) and message in run.err
    assert restored.read_text() == "precious" and len(list(source.parent.iterdir())) == 4


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_saved_again_on_windows_still_decodes(paths, encoding):
    source, encoded, hit, restored = paths
    encode_file(source, encoded)
    hit.write_bytes(encoded.read_text().replace("\n", " \r\n\r\n").encode(encoding))
    decode_file(hit, restored)
    assert restored.read_bytes() == source.read_bytes()


@pytest.mark.parametrize("file", sorted((FROZEN / "encoded").iterdir()), ids=lambda file: file.stem)
def test_files_of_version_1_still_open(file, tmp_path):
    decode_file(file, tmp_path / "out")
    assert (tmp_path / "out").read_bytes() == b"Two bursts, one message.\n\x00\xff"
