"""GPT-2 on CTranslate2, in the predictor's own process.

It runs in 32-bit floats: quantised to 8 bits, it is ruined. One forward pass serves a whole word,
which gets the chance of its first token, shared by frequency with the others that begin so.
"""

import json
import os
import re
from bisect import bisect_left
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

import numpy as np

from speller.writing.prediction.corpus import load_ngrams, load_words
from speller.writing.prediction.ngrams import END
from speller.writing.prediction.tokens import CLOSING, ENDS
from speller.writing.prediction.vocabulary import Array, Vocabulary

TOKENIZER = "tokenizer.json"
CONTEXT_TOKENS = 24
# Model-written. It shows the register, and its keys and values are computed once.
PROMPT = """Things I say to my family and my nurse:
Could you turn the lamp toward me?
I slept better last night.
What are we having for dinner on Sunday?
My left foot is cold.
Thanks for coming by.
I need a sip of water.
Did anyone call this morning?
Please shut the blinds.
I don't want to watch this.
When is the doctor coming back?
That was really funny!
I am feeling a bit tired.
Can you move my pillow?
I want to sit outside for a while."""


def convert(source: Path, target: Path) -> None:
    """From a GPT-2's config.json, model.safetensors and tokenizer.json to a folder that we run."""
    from ctranslate2.specs import Activation, TransformerDecoderModelSpec
    from safetensors.numpy import load_file

    config = json.loads((source / "config.json").read_text("utf-8"))
    if config.get("model_type") != "gpt2":
        raise ValueError(f"it is a model of type {config.get('model_type')}, and not gpt2")
    stored = load_file(source / "model.safetensors")
    weights = {name.removeprefix("transformer."): array for name, array in stored.items()}
    spec = TransformerDecoderModelSpec.from_config(
        config["n_layer"], config["n_head"], pre_norm=True, activation=Activation.GELUTanh
    )
    decoder = spec.decoder
    decoder.scale_embeddings = False
    decoder.embeddings.weight = decoder.projection.weight = weights["wte.weight"]
    decoder.position_encodings.encodings = weights["wpe.weight"]
    norms = {"ln_f": decoder.layer_norm}
    linears: dict[str, Any] = {}
    for number, layer in enumerate(decoder.layer):
        attention, ffn, at = layer.self_attention, layer.ffn, f"h.{number}"
        norms |= {f"{at}.ln_1": attention.layer_norm, f"{at}.ln_2": ffn.layer_norm}
        linears |= {
            f"{at}.attn.c_attn": attention.linear[0],
            f"{at}.attn.c_proj": attention.linear[1],
        }
        linears |= {f"{at}.mlp.c_fc": ffn.linear_0, f"{at}.mlp.c_proj": ffn.linear_1}
    for name, norm in norms.items():
        norm.gamma, norm.beta = weights[f"{name}.weight"], weights[f"{name}.bias"]
    for name, linear in linears.items():
        linear.weight, linear.bias = weights[f"{name}.weight"].T, weights[f"{name}.bias"]
    numbers = list(map(str, range(len(weights["wte.weight"]))))  # serve as the tokens' names
    spec.register_vocabulary(numbers)
    spec.config.unk_token = spec.config.bos_token = spec.config.eos_token = numbers[-1]
    spec.validate()
    spec.optimize(quantization="float32")
    spec.save(str(target))
    (target / TOKENIZER).write_bytes((source / TOKENIZER).read_bytes())


@cache
def vocabulary() -> Vocabulary:
    """The words and marks that GPT-2 ranks, weighted by their frequency in conversation."""
    words, (_, spoken) = load_words("en"), next(load_ngrams("en").levels(()))
    weights = {
        word: words.chance(word) + spoken.chance(word) for word in {*words.words, *spoken.words}
    }
    return Vocabulary(weights)


def next_words(folder: Path, line: str) -> Array:
    """The chance of each of the `vocabulary` after a line, which ends between two words."""
    return _load(folder).next_words(line)


@lru_cache(maxsize=1)
def _load(folder: Path) -> "Gpt2":
    return Gpt2(folder)


class Gpt2:
    def __init__(self, folder: Path) -> None:
        os.environ.setdefault("CT2_PACKED_GEMM", "0")  # on Intel it would take 500 MB more
        import ctranslate2
        from tokenizers import Tokenizer

        self._tokenizer = Tokenizer.from_file(str(folder / TOKENIZER)).compile()
        self._model = ctranslate2.Generator(str(folder), compute_type="float32", intra_threads=1)
        self._prompt = self._tokens(PROMPT)
        self._firsts = {space: self._first_tokens(space) for space in ("", " ")}

    def logits(self, text: str) -> Array:
        """The logits of the token that follows the prompt and this text."""
        (result,) = self._model.generate_batch(
            [self._tokens(text)[-CONTEXT_TOKENS:]],
            static_prompt=self._prompt,
            max_length=1,
            min_length=1,
            include_prompt_in_result=False,
            return_logits_vocab=True,
        )
        return np.array(result.logits[0][0], float).ravel()

    def next_words(self, line: str) -> Array:
        *earlier, current = re.split(r"(?<=[.?!]) *", _as_written(line.strip()))
        logits = self.logits("\n".join(["", *earlier[-1:], current]))
        chances = np.exp(logits - logits.max())
        firsts, shares = self._firsts[" " if current else ""]
        weights = (chances[firsts] * shares).sum(axis=0)
        words = vocabulary().words
        for mark in CLOSING if current else ():
            place = bisect_left(words, END if mark in ENDS else mark)
            weights[place] += chances[self._tokenizer.encode(mark).ids[0]]
        return np.asarray(weights, np.float32)

    def _tokens(self, text: str) -> list[str]:
        return list(map(str, self._tokenizer.encode(text).ids))

    def _first_tokens(self, space: str) -> tuple[Array, Array]:
        """For each word in lower case and with a capital: its first token, and its share."""
        words, chances = vocabulary().words, vocabulary().chances
        chances = np.where([word[0].isalpha() for word in words], chances, 0)
        forms = [space + form for case in (str, str.capitalize) for form in map(case, words)]
        firsts = np.reshape([self._tokenizer.encode(form).ids[0] for form in forms], (2, -1))
        totals = np.bincount(firsts.ravel(), np.tile(chances, 2))
        return firsts, chances / np.maximum(totals[firsts], 1e-300)


def _as_written(line: str) -> str:
    """The line with the capitals of ordinary writing, on which the model was trained."""
    line = line.lower() if line.isupper() else line
    return re.sub(r"(^|[.?!] +)\w|\bi\b", lambda found: found[0].upper(), line)
