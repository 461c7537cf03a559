"""The look of the standard widgets."""

from PySide6.QtGui import QPalette

from explorer.model.resources import RESOURCES
from explorer.views.style.theme import Theme, qcolor


def palette(theme: Theme) -> QPalette:
    """For the whole application, since a widget under a style sheet does not inherit its parent's."""
    made, roles = QPalette(qcolor(theme.chrome)), QPalette.ColorRole
    for colour, uses in (
        (theme.paper, (roles.Base, roles.Button, roles.ToolTipBase)),
        (theme.chrome, (roles.Window, roles.AlternateBase)),
        (theme.ink, (roles.Text, roles.WindowText, roles.ButtonText, roles.ToolTipText, roles.HighlightedText)),
        (theme.tint(theme.accent, 0.24), (roles.Highlight,)),
        (theme.accent, (roles.Accent, roles.Link)),
        (theme.tint(theme.muted, 0.7), (roles.PlaceholderText,)),
    ):
        for role in uses:
            made.setColor(role, qcolor(colour))
    return made


def stylesheet(theme: Theme) -> str:
    lit = theme.tint(theme.accent, 0.14)
    return f"""
    QMainWindow, QDialog, #chrome, #steps {{ background: {theme.chrome}; }}
    #top {{ background: {theme.chrome}; border-bottom: 1px solid {theme.border}; }}
    QScrollArea, #clear, #entries {{ background: transparent; }}
    QLabel, QCheckBox {{ color: {theme.ink}; }}
    QCheckBox::indicator {{
        width: 14px; height: 14px; border: 1px solid {theme.axis}; border-radius: 4px; background: {theme.paper};
    }}
    QCheckBox::indicator:checked {{ background: {theme.accent}; image: url("{(RESOURCES / "tick.svg").as_posix()}"); }}
    QCheckBox::indicator:focus {{ border-color: {theme.ink}; }}
    #caption, #count {{ color: {theme.muted}; }}
    #heading {{ color: {theme.accent}; font-weight: 600; }}
    QDialogButtonBox {{ dialogbuttonbox-buttons-have-icons: 0; }}
    QFileDialog QToolButton {{ background: {theme.tint(theme.muted, 0.45)}; border-radius: 4px; padding: 3px; }}
    #problem {{ color: {theme.danger}; }}
    #card {{ background: {theme.paper}; border: 1px solid {theme.axis}; border-radius: 8px; }}
    QLineEdit, QComboBox, QPushButton, QTableView, QPlainTextEdit, #segments {{
        background: {theme.paper}; color: {theme.ink}; border: 1px solid {theme.border}; border-radius: 6px;
    }}
    QLineEdit {{ padding: 5px 7px; }}
    QTableView QLineEdit {{ padding: 0 2px; border-radius: 0; }}
    QComboBox {{ padding: 6px 26px 6px 9px; combobox-popup: 0; }}
    QComboBox::drop-down {{ border: none; width: 0; }}
    QComboBox QAbstractItemView, QMenu {{
        background: {theme.paper}; color: {theme.ink}; border: 1px solid {theme.axis}; padding: 4px; outline: none;
        selection-background-color: {lit}; selection-color: {theme.ink};
    }}
    QComboBox QAbstractItemView::item {{ min-height: 26px; padding: 0 6px; }}
    QComboBox QAbstractItemView::item:selected, QMenu::item:selected, QMenuBar::item:selected {{ background: {lit}; }}
    QMenu::item {{ padding: 5px 22px 5px 12px; }}
    QMenu::item:disabled, QPushButton:disabled, #link:disabled {{ color: {theme.axis}; }}
    QMenu::separator {{ height: 1px; background: {theme.border}; margin: 4px 6px; }}
    QMenuBar {{ background: {theme.chrome}; color: {theme.muted}; padding-left: 8px; }}
    QPushButton {{ padding: 6px 13px; }}
    QPushButton:hover, #segment:hover, #key:hover, #play:hover {{ background: {theme.grid}; }}
    QPushButton:checked, #segment:checked {{ background: {lit}; color: {theme.accent}; }}
    #primary {{ background: {theme.accent}; border-color: {theme.accent}; color: {theme.paper}; }}
    #primary:hover {{ background: {theme.tint(theme.accent, 0.88)}; }}
    #primary:disabled {{ background: {theme.axis}; border-color: {theme.axis}; }}
    #tool {{ padding: 6px 10px; }}
    #quiet {{ padding: 6px 7px; }}
    #segment {{ border-color: transparent; padding: 4px 2px; border-radius: 4px; }}
    #link, #link:checked {{
        background: transparent; border-color: transparent; color: {theme.accent}; padding: 0; text-align: left;
    }}
    #key {{ background: transparent; border-color: transparent; padding: 0; min-width: 30px; min-height: 30px; }}
    #play {{ background: transparent; border-color: transparent; padding: 0; }}
    #formula {{ background: {theme.paper}; color: {theme.ink}; border: 1px solid {theme.border}; border-radius: 6px; }}
    #formula {{ padding: 4px 7px; }}
    #formula:focus, #play:focus {{ border-color: {theme.accent}; }}
    #formula[invalid="true"] {{ border-color: {theme.danger}; background: {theme.tint(theme.danger, 0.06)}; }}
    QLineEdit:focus, QComboBox:focus, QPushButton:focus, #segment:focus, #link:focus, #key:focus, QTableView:focus {{
        border-color: {theme.accent}; outline: none;
    }}
    QLineEdit:disabled, QComboBox:disabled, QTableView:disabled, #formula:disabled, #segments:disabled {{
        background: {theme.chrome}; color: {theme.muted};
    }}
    #segment:disabled {{ background: transparent; }}
    #segment:checked:disabled {{ background: {theme.grid}; color: {theme.muted}; }}
    QCheckBox:disabled {{ color: {theme.muted}; }}
    QCheckBox::indicator:checked:disabled {{ background: {theme.axis}; }}
    #primary:focus {{ border-color: {theme.ink}; }}
    QLineEdit[invalid="true"], QTableView[invalid="true"], #card[invalid="true"] {{
        border-color: {theme.danger}; background: {theme.tint(theme.danger, 0.06)};
    }}
    QTabBar {{ font-size: 14px; }}
    QTabBar::tab {{ color: {theme.muted}; padding: 13px 9px 11px; border-bottom: 3px solid transparent; }}
    QTabBar::tab:hover {{ color: {theme.ink}; }}
    QTabBar::tab:selected {{ color: {theme.accent}; border-color: {theme.accent}; }}
    QTabBar::tab:focus {{ background: {lit}; }}
    QTableView {{ gridline-color: {theme.grid}; selection-background-color: {lit}; selection-color: {theme.ink}; }}
    #contents {{ background: transparent; color: {theme.ink}; outline: none; }}
    #contents::item {{ padding: 4px 2px; }}
    #contents::item:selected {{ background: {theme.tint(theme.accent, 0.24)}; color: {theme.ink}; }}
    QTextBrowser {{ background: {theme.paper}; color: {theme.ink}; }}
    QTableCornerButton::section {{ background: transparent; border: none; }}
    QHeaderView, QHeaderView::section {{ background: transparent; color: {theme.muted}; border: none; }}
    QScrollBar {{ background: transparent; }}
    QScrollBar:vertical {{ width: 8px; }}
    QScrollBar:horizontal {{ height: 8px; }}
    QScrollBar::handle {{ background: {theme.axis}; border-radius: 3px; margin: 1px; min-height: 24px; }}
    QScrollBar::add-line, QScrollBar::sub-line {{ width: 0; height: 0; }}
    QScrollBar::add-page, QScrollBar::sub-page {{ background: none; }}
    QProgressBar {{ background: {theme.border}; border: none; border-radius: 3px; }}
    QProgressBar::chunk {{ background: {theme.accent}; border-radius: 3px; }}
    QToolTip {{ background: {theme.paper}; color: {theme.ink}; border: 1px solid {theme.axis}; padding: 4px; }}
    """
