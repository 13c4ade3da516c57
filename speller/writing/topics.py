"""Phrases by topic. The stock ones are model-written, and are translated when they are shown."""

from dataclasses import dataclass

from speller.errors import SpellerError

MOST_PHRASES = 22  # with Help and Back, they fill a page of 4 by 6


@dataclass(frozen=True)
class Topic:
    """One with no phrases has no key."""

    name: str
    phrases: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if self.phrases and not self.name.strip():
            raise SpellerError(f"the topic that has “{self.phrases[0]}” needs a name")
        if (count := len(self.phrases)) > MOST_PHRASES:
            raise SpellerError(f"{self.name} has {count} phrases, and a page holds {MOST_PHRASES}")


TOPICS = (
    Topic(
        "Care",
        (
            "I need the toilet.",
            "I need to be changed.",
            "Please wipe my mouth.",
            "Please wipe my eyes.",
            "I need eye drops.",
            "My mouth is dry.",
            "I have an itch.",
            "I need my medicine.",
            "I feel sick.",
            "The cap is uncomfortable.",
        ),
    ),
    Topic(
        "Pain",
        (
            "My head hurts.",
            "My neck hurts.",
            "My chest hurts.",
            "My stomach hurts.",
            "My back hurts.",
            "My bottom hurts.",
            "My arm hurts.",
            "My leg hurts.",
            "On my left.",
            "On my right.",
            "It is very bad.",
            "It is better now.",
            "I have a cramp.",
            "I need a painkiller.",
        ),
    ),
    Topic(
        "Position",
        (
            "Please sit me up.",
            "Please lay me down.",
            "Turn me to my left.",
            "Turn me to my right.",
            "Please move my head.",
            "Please move my arms.",
            "Please move my legs.",
            "Please fix my pillow.",
            "I cannot see the screen well.",
            "That is comfortable.",
        ),
    ),
    Topic(
        "Breathing",
        (
            "I cannot get enough air.",
            "Please suction my mouth.",
            "Please suction my airway.",
            "I need help to cough.",
            "Please check the ventilator.",
            "The mask is leaking.",
            "The tube is pulling.",
            "My nose is blocked.",
            "Please open the window.",
            "I can breathe better now.",
        ),
    ),
    Topic(
        "Feelings",
        (
            "I am fine.",
            "I am happy.",
            "I am sad.",
            "I am afraid.",
            "I am angry.",
            "I am sleepy.",
            "I am bored.",
            "That is funny.",
            "I am sorry.",
            "I love you.",
        ),
    ),
    Topic(
        "Company",
        (
            "Hello.",
            "Goodbye.",
            "How are you?",
            "Tell me more.",
            "Please stay with me.",
            "I would like some time alone.",
            "Please speak to me directly.",
            "Ask me yes or no questions.",
            "That is not what I meant.",
            "I do not know.",
        ),
    ),
)
