"""The dark theme: colours, fonts and the style sheet."""

from PyQt5.QtGui import QColor, QFont, QPalette
from PyQt5.QtWidgets import QApplication

BLACK = "#05070a"
BACKGROUND = "#12171d"
PANEL = "#1b232c"
LINE = "#364350"
TEXT = "#eef2f5"
MUTED = "#a3b0bc"
ACCENT = "#5cc8e6"
CALM = "#143d54"
GOOD = "#6fd19a"
WARNING = "#f2c15b"
DANGER = "#ff8577"

_SHEET = f"""
QLabel[role="title"] {{ font-size: 26px; font-weight: 600; }}
QLabel[role="heading"] {{ font-size: 18px; font-weight: 600; }}
QLabel[role="lead"] {{ font-size: 20px; }}
QLabel[role="note"] {{ color: {MUTED}; font-size: 15px; }}
QLabel[role="warning"] {{ color: {WARNING}; }}
QFrame[role="banner"] {{ background: {WARNING}; border-radius: 6px; }}
QFrame[role="news"] {{ background: {CALM}; border-radius: 6px; }}
QLabel[role="on amber"] {{ color: {BLACK}; }}
QFrame[role="call"] {{ background: #b3120b; }}
QFrame[role="own call"] {{ background: #8a4b00; }}
QFrame[role="chime"] {{ background: {CALM}; }}
QLabel[role="alarm"] {{ font-size: 120px; font-weight: 800; }}
QLabel[role="small alarm"] {{ font-size: 44px; font-weight: 800; }}
QFrame[role="question"] {{ background: {LINE}; }}
QPushButton[role="small answer"] {{ background: {TEXT}; color: {BLACK}; font-weight: 600; }}
QPushButton[role="answer"] {{
    background: {TEXT}; color: {BLACK}; font-size: 28px; font-weight: 600; padding: 14px 40px;
}}
QPushButton {{
    background: {PANEL}; border: 2px solid {LINE}; border-radius: 6px;
    padding: 7px 14px; outline: 0;
}}
QPushButton[role=""]:hover {{ background: {LINE}; }}
QPushButton:disabled {{ color: #66727e; border-color: {PANEL}; }}
QPushButton[role="primary"]:enabled {{
    background: {ACCENT}; border-color: {ACCENT}; color: {BLACK}; font-weight: 600;
}}
QPushButton[role="step"] {{
    background: none; border: 2px solid transparent;
    border-bottom: 3px solid {LINE}; border-radius: 0;
}}
QPushButton[role="step"]:checked {{
    border-bottom: 6px solid {ACCENT}; color: {ACCENT}; padding-bottom: 4px;
}}
QPushButton:focus, QPushButton[role="primary"]:focus {{ border-color: {TEXT}; }}
QLineEdit, QListWidget, QPlainTextEdit {{
    background: {PANEL}; border: 2px solid {LINE}; border-radius: 6px; padding: 5px; outline: 0;
}}
QLineEdit:focus, QListWidget:focus, QPlainTextEdit:focus {{ border-color: {TEXT}; }}
QListWidget::item {{ padding: 5px; border-radius: 4px; }}
QListWidget::item:selected {{ background: {ACCENT}; color: {BLACK}; }}
QCheckBox::indicator:unchecked {{ border: 1px solid {MUTED}; background: {PANEL}; }}
QProgressBar {{ background: {PANEL}; border: 0; border-radius: 4px; max-height: 10px; }}
QProgressBar::chunk {{ background: {ACCENT}; border-radius: 4px; }}
"""


def apply_theme(application: QApplication) -> None:
    application.setStyle("Fusion")
    palette = QPalette(QColor(PANEL), QColor(BACKGROUND))
    colours = {
        QPalette.WindowText: TEXT,
        QPalette.Text: TEXT,
        QPalette.ButtonText: TEXT,
        QPalette.Base: PANEL,
        QPalette.Highlight: ACCENT,
        QPalette.HighlightedText: BLACK,
        QPalette.PlaceholderText: MUTED,
    }
    for role, colour in colours.items():
        palette.setColor(role, QColor(colour))
    application.setPalette(palette)
    application.setFont(font(17))
    application.setStyleSheet(_SHEET)


def font(pixels: float, *, bold: bool = False) -> QFont:
    sized = QFont(QApplication.font())
    sized.setPixelSize(max(1, round(pixels)))
    sized.setBold(bold)
    return sized
