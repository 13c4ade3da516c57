"""A tiny GPT-2 with random weights stands for a folder; the real one runs where it can be had."""

import json
import os
import signal
import subprocess
import threading
from contextlib import closing
from http.server import BaseHTTPRequestHandler, HTTPServer

import numpy as np
import pytest
from safetensors.numpy import load_file, save_file
from scipy.special import softmax

from speller.people.text_store import TextStore
from speller.writing.prediction import gpt2, neural, predictors
from speller.writing.prediction.model import LanguageModel
from tests.support import SPELLER, wait_until

SYMBOLS, WIDTH, HEADS = [*map(chr, range(32, 127)), "\n"], 16, 2


@pytest.fixture
def folder(tmp_path):
    rng, folder = np.random.default_rng(0), tmp_path / "tiny"
    shapes = {"wte.weight": (len(SYMBOLS), WIDTH), "wpe.weight": (1024, WIDTH)}
    layers = {
        "attn.c_attn": (1, 3),
        "attn.c_proj": (1, 1),
        "mlp.c_fc": (1, 4),
        "mlp.c_proj": (4, 1),
    }
    for name, (rows, columns) in layers.items():
        shapes[f"h.0.{name}.weight"] = rows * WIDTH, columns * WIDTH
        shapes[f"h.0.{name}.bias"] = columns * WIDTH
    for name in ("h.0.ln_1", "h.0.ln_2", "ln_f"):
        shapes |= {f"{name}.weight": WIDTH, f"{name}.bias": WIDTH}
    folder.mkdir()
    weights = {name: rng.normal(0, 0.4, shape).astype("f4") for name, shape in shapes.items()}
    save_file(weights, folder / "model.safetensors")
    (folder / "config.json").write_text(
        json.dumps({"model_type": "gpt2", "n_layer": 1, "n_head": HEADS})
    )
    model = {
        "type": "BPE",
        "vocab": {s: n for n, s in enumerate(SYMBOLS)},
        "merges": [],
        "unk_token": "~",
    }
    (folder / "tokenizer.json").write_text(
        json.dumps({"version": "1.0", "added_tokens": [], "model": model})
    )
    predictors.prepare(str(folder))
    return folder


def reference_logits(weights, text):
    """One layer of GPT-2, step by step."""

    def norm(x, name):
        x = (x - x.mean(-1, keepdims=True)) / np.sqrt(x.var(-1, keepdims=True) + 1e-5)
        return x * weights[f"{name}.weight"] + weights[f"{name}.bias"]

    def linear(x, name):
        return x @ weights[f"h.0.{name}.weight"] + weights[f"h.0.{name}.bias"]

    x = weights["wte.weight"][[SYMBOLS.index(c) for c in text]] + weights["wpe.weight"][: len(text)]
    parts = linear(norm(x, "h.0.ln_1"), "attn.c_attn").reshape(len(text), 3, HEADS, -1)
    attention = softmax(
        np.einsum("hd,thd->ht", parts[-1, 0], parts[:, 1]) / np.sqrt(WIDTH / HEADS), 1
    )
    x = x[-1] + linear(np.einsum("ht,thd->hd", attention, parts[:, 2]).ravel(), "attn.c_proj")
    hidden = linear(norm(x, "h.0.ln_2"), "mlp.c_fc")
    hidden *= (1 + np.tanh(np.sqrt(2 / np.pi) * (hidden + 0.044715 * hidden**3))) / 2
    return weights["wte.weight"] @ norm(x + linear(hidden, "mlp.c_proj"), "ln_f")


def test_the_runtime_gives_the_reference_logits(folder):
    runtime = gpt2.Gpt2(predictors.ready_folder(str(folder), "en"))
    expected = reference_logits(load_file(folder / "model.safetensors"), f"{gpt2.PROMPT}\nI am")
    # The last token ends the text, and is never wanted.
    np.testing.assert_allclose(runtime.logits("\nI am")[:-1], expected[:-1], atol=1e-3)


def test_a_predictor_that_is_slow_or_dead_gives_way_and_comes_back(folder, caplog, monkeypatch):
    with closing(predictors.start(str(folder), "en")) as predictor:
        wait_until(lambda: predictor("i "))
        os.kill(pid := predictor._process._process.pid, signal.SIGSTOP)
        built_in = LanguageModel("en").predict("i am ", 5)
        assert LanguageModel("en", neural=predictor).predict("i am ", 5) == built_in
        os.kill(pid, signal.SIGKILL)
        wait_until(lambda: not predictor("i ") and "The built-in one answers" in caplog.text)
        with monkeypatch.context() as at_once:
            at_once.setattr(neural, "STUCK_S", 0)
            predictor("i ")
        wait_until(lambda: predictor("i "))


class CutOff(BaseHTTPRequestHandler):
    """A hub whose every file ends early."""

    def do_HEAD(self):
        self.send_response(200)
        for name, value in {
            "X-Repo-Commit": "0" * 40,
            "ETag": '"a"',
            "Content-Length": 999,
        }.items():
            self.send_header(name, value)
        self.end_headers()

    def do_GET(self):
        self.do_HEAD()
        self.wfile.write(b"{")


def test_a_cut_download_gets_a_message_leaves_nothing_and_spelling_goes_on(returning, tmp_path):
    command = [*SPELLER, "spell", "--user", "a", "--headless", "--text", "i", "--predictor", "gpt2"]
    with HTTPServer(("127.0.0.1", 0), CutOff) as hub:
        threading.Thread(target=hub.serve_forever, daemon=True).start()
        own = {
            "HF_ENDPOINT": f"http://127.0.0.1:{hub.server_port}",
            "NO_PROXY": "127.0.0.1",
            "no_proxy": "127.0.0.1",
        }
        result = subprocess.run(command, env={**os.environ, **own}, capture_output=True, text=True)
        hub.shutdown()
    assert "could not be downloaded" in result.stderr
    assert TextStore(returning).load().strip() == "i"
    assert list((tmp_path / "cache/predictors").iterdir()) == []


def test_a_wrong_folder_is_named(cli, returning, tmp_path, caplog):
    result = cli("spell", "--user", "a", "--headless", "--text", "i", "--predictor", tmp_path)
    assert (result["text"], "nor a folder with config.json" in caplog.text) == ("i", True)


def test_the_real_gpt2_knows_more_and_its_run_replays_without_it(
    pretrained, cli, returning, monkeypatch
):
    predictors.prepare("gpt2")
    with closing(predictors.start("gpt2", "en")) as predictor:
        wait_until(lambda: predictor("the capital of france is "))
        words = LanguageModel("en", neural=predictor).predict("the capital of france is p", 5).words
    assert (
        "paris" in words
        and "paris" not in LanguageModel("en").predict("the capital of france is p", 5).words
    )
    live = cli("spell", "--user", "a", "--headless", "--text", "i am cold.", "--predictor", "gpt2")
    monkeypatch.setenv("SPELLER_CACHE", os.devnull)
    assert {
        **cli("replay", live["recording"], "--user", "a", "--headless"),
        "recording": live["recording"],
        "said": [],
    } == live
